"""Live a case a step at a time, under the product's own controller.

The wallet is in kWh, the clock is UTC, and every case starts on `FIRST_DAY`.
"""

import zlib
from dataclasses import dataclass, replace
from datetime import UTC, date, timedelta
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from custom_components.prepaid_energy.engine import afg, controller
from custom_components.prepaid_energy.engine.days import HOUR, day_start
from custom_components.prepaid_energy.engine.events import EnergyUsed, Forecasted
from custom_components.prepaid_energy.engine.forecast import make_forecast, note_use
from custom_components.prepaid_energy.engine.history import build_history
from custom_components.prepaid_energy.engine.money import exact
from custom_components.prepaid_energy.engine.series import Floats, Series
from custom_components.prepaid_energy.engine.settings import Appliance, Settings, Strategy
from custom_components.prepaid_energy.engine.state import withheld
from custom_components.prepaid_energy.engine.tariff import Tariff

from .households import STEP_HOURS, STEPS_PER_DAY
from .protocol import Case

FIRST_DAY = date(2026, 1, 1)
_STEP = STEP_HOURS * HOUR
_STEPS_PER_HOUR = STEPS_PER_DAY // 24
_MAINS = "mains"


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """How far people and the forecast fall short of the ideal."""

    # The chance that an appliance's pause is ignored, drawn afresh each day.
    ignored_share: float = 0.0
    # How long people take to switch an appliance off, and back on.
    late_steps: int = 0
    forecast_factor: float = 1.0


IDEAL = Conditions()


def run_controller(
    case: Case, strategy: Strategy = Strategy.BALANCED, conditions: Conditions = IDEAL
) -> NDArray[np.bool_]:
    """Return what could run at each step's start, shaped like `Case.demand`.

    Nothing is allowed after a cut-off. As in the paper, `published` knows no essentials.
    """
    return _live(case, _Controller(case, strategy, conditions.forecast_factor), conditions)


def run_published_once(case: Case, conditions: Conditions = IDEAL) -> NDArray[np.bool_]:
    """Return the same for the paper's method, planned on the first day from history's means."""
    return _live(case, _PlannedOnce(case, conditions.forecast_factor), conditions)


class _Policy(Protocol):
    """Is told only what was really used, so it cannot see the future or what it refused."""

    def allowed(self, step: int) -> list[bool]: ...

    def record(self, step: int, appliances: list[float], other: float) -> None: ...


def _live(case: Case, policy: _Policy, conditions: Conditions) -> NDArray[np.bool_]:
    count, days, _ = case.demand.shape
    # Every policy and credit meets the same draws.
    rng = np.random.default_rng([zlib.crc32(case.household.encode()), case.first_day])
    ignored = (rng.random((days, count)) < conditions.ignored_share).tolist()
    demand = case.demand.reshape(count, -1).T.tolist()
    decided = [[True] * count] * conditions.late_steps
    allowed = []
    balance = case.credit
    for step, other in enumerate(case.other.ravel().tolist()):
        if balance <= -case.emergency:
            break
        decided.append(policy.allowed(step))
        ignoring = ignored[step // STEPS_PER_DAY]
        allowed.append([on or anyway for on, anyway in zip(decided[step], ignoring, strict=True)])
        used = [kwh * on for kwh, on in zip(demand[step], allowed[step], strict=True)]
        balance -= sum(used) + other
        policy.record(step, used, other)
    allowed += [[False] * count] * (len(demand) - len(allowed))
    return np.array(allowed).T.reshape(case.demand.shape)


class _Controller:
    """The controller, with hourly statistics as the recorder would keep them."""

    def __init__(self, case: Case, strategy: Strategy, forecast_factor: float) -> None:
        essential = [flag and strategy is not Strategy.PUBLISHED for flag in case.essential]
        self._ids = [str(row) for row in range(len(essential))]
        self._sources = [*self._ids, _MAINS]
        self._settings = Settings(
            zone=UTC,
            tariff=Tariff(price=1.0, emergency_credit=case.emergency, emergency_as_margin=True),
            appliances=tuple(
                Appliance(id=name, source=name, priority=row + 1, essential=essential[row])
                for row, name in enumerate(self._ids)
            ),
            grid=(_MAINS,),
            strategy=strategy,
        )
        self._factor = forecast_factor
        self._start = day_start(FIRST_DAY, UTC)
        due = FIRST_DAY + timedelta(days=len(case.other) - 1)
        self._state = controller.open_wallet(self._settings, self._start, exact(case.credit), due)
        mains = case.history.sum(axis=0) + case.other_history
        self._hours = _by_hour(np.concatenate((case.history, mains[None])))
        self._today: list[list[float]] = []

    def allowed(self, step: int) -> list[bool]:
        if step % STEPS_PER_DAY == 0:
            now = self._start + step * _STEP
            event = self._forecast(now)
            self._state, _ = controller.step(self._settings, self._state, now, event)
        pauses = self._state.rationing.pauses
        return [name not in pauses for name in self._ids]

    def record(self, step: int, appliances: list[float], other: float) -> None:
        kwh = [*appliances, sum(appliances) + other]
        self._today.append(kwh)
        since = self._start + step * _STEP
        event = EnergyUsed(since, dict(zip(self._sources, kwh, strict=True)))
        self._state, _ = controller.step(self._settings, self._state, since + _STEP, event)

    def _forecast(self, now: float) -> Forecasted:
        if self._today:
            self._hours = np.hstack((self._hours[:, 24:], _by_hour(np.array(self._today).T)))
            self._today = []
        starts = now - HOUR * np.arange(self._hours.shape[1], 0, -1)
        series = {s: Series(starts, kwh) for s, kwh in zip(self._sources, self._hours, strict=True)}
        factor, spans = self._factor, withheld(self._state)
        if factor != 1:
            # Otherwise the error would come back through paused hours, and compound.
            spans = [replace(s, usual=tuple(kwh / factor for kwh in s.usual)) for s in spans]
        history = build_history(self._settings, self._state.today, series, spans)
        diary = note_use(self._settings, history, self._state.diary)
        forecast = make_forecast(self._settings, history, diary)
        return Forecasted(replace(forecast, profile=forecast.profile * factor), diary=diary)


class _PlannedOnce:
    """One virtual wallet for the whole case, which carries over from day to day."""

    def __init__(self, case: Case, forecast_factor: float) -> None:
        days = len(case.other)
        daily = forecast_factor * case.history.sum(axis=2).mean(axis=1)
        other = forecast_factor * case.other_history.sum(axis=1).mean()
        cost = np.repeat(daily[:, None], days, axis=1)
        shares = afg.enable_shares(cost, case.weights, case.credit - days * other)
        self._recharges = afg.recharges(cost, shares).tolist()
        self._thresholds = afg.thresholds(cost, shares).T.tolist()
        self._wallet = 0.0

    def allowed(self, step: int) -> list[bool]:
        day, slot = divmod(step, STEPS_PER_DAY)
        if slot == 0:
            self._wallet += self._recharges[day]
        return [self._wallet >= threshold for threshold in self._thresholds[day]]

    def record(self, step: int, appliances: list[float], other: float) -> None:
        self._wallet -= sum(appliances)


def _by_hour(kwh: Floats) -> Floats:
    hours: Floats = kwh.reshape(len(kwh), -1, _STEPS_PER_HOUR).sum(axis=2)
    return hours
