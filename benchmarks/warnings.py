"""Score the product's own `chance` on measured weeks, for each kind of metering."""

import json
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, timedelta
from enum import StrEnum
from functools import cache

import numpy as np

from custom_components.prepaid_energy.engine import controller
from custom_components.prepaid_energy.engine import events as ev
from custom_components.prepaid_energy.engine.days import DAY, HOUR, day_start
from custom_components.prepaid_energy.engine.forecast import make_forecast
from custom_components.prepaid_energy.engine.history import build_history
from custom_components.prepaid_energy.engine.money import exact
from custom_components.prepaid_energy.engine.report import COMFORTABLE_CHANCE, take_snapshot
from custom_components.prepaid_energy.engine.series import Series
from custom_components.prepaid_energy.engine.settings import Appliance, Mode, Settings
from custom_components.prepaid_energy.engine.tariff import Tariff

from .households import Household, HouseholdError
from .protocol import HISTORY_DAYS
from .simulator import FIRST_DAY

WEEK = 7
CREDITS = (0.9, 1.1, 1.3)
_READ_EVERY = 3
_FIRST_READING = 27
_MAINS = "mains"


class Metering(StrEnum):
    """What the wallet is given to know."""

    FULL = "full"
    NEW = "new"
    PLUGS = "plugs"
    READINGS = "readings"


@dataclass(frozen=True)
class Truthfulness:
    """How well the chance told what happened. All but `brier` are percentages."""

    brier: float
    false_comfort: float
    reassured: float


def run(households: Sequence[Household], args: Namespace) -> None:
    """Print the scores."""
    scores = {kind: score([notes(home, kind) for home in households]) for kind in Metering}
    if args.json:
        print(json.dumps({kind: asdict(each) for kind, each in scores.items()}, indent=2))
        return
    print("Metering   Brier  False comfort %  Reassured %")
    for kind, each in scores.items():
        print(f"{kind:9}{each.brier:7.3f}{each.false_comfort:17.1f}{each.reassured:13.1f}")


def score(homes: Sequence[Sequence[tuple[float, bool]]]) -> Truthfulness:
    """Score each home's days: the chance noted, in percent, and whether its week lasted."""
    days = [day for home in homes for day in home]
    sure = [lasted for chance, lasted in days if chance >= COMFORTABLE_CHANCE]
    return Truthfulness(
        brier=float(np.mean([np.mean([(c / 100 - ok) ** 2 for c, ok in home]) for home in homes])),
        false_comfort=100 * sure.count(False) / max(len(sure), 1),
        reassured=100 * sure.count(True) / max(sum(lasted for _, lasted in days), 1),
    )


def notes(household: Household, kind: Metering) -> list[tuple[float, bool]]:
    """Return the chance at the start of each lit day, and whether that day's week lasted."""
    days = len(household.other)
    if days < HISTORY_DAYS + WEEK:
        raise HouseholdError(
            f"{household.name}: --warnings needs {HISTORY_DAYS + WEEK} complete days; found {days}"
        )
    return [
        note
        for first in range(HISTORY_DAYS, days - WEEK + 1, WEEK)
        for note in _Week(household, kind, first).notes()
    ]


class _Week:
    """One week of a home. Days are counted from its start."""

    def __init__(self, household: Household, kind: Metering, first: int) -> None:
        span = slice(first - HISTORY_DAYS, first + WEEK)
        mains = household.demand[:, span].sum(axis=0) + household.other[span]
        self._used = mains.sum(axis=1)
        self._typed = kind in (Metering.PLUGS, Metering.READINGS)
        self._history_from = 0 if kind is Metering.NEW else -HISTORY_DAYS
        plugs = household.demand[:, span] if kind is Metering.PLUGS else ()
        metered = (
            {str(row): kwh for row, kwh in enumerate(plugs)} if self._typed else {_MAINS: mains}
        )
        self._hours = {
            source: kwh.reshape(len(kwh), 24, -1).sum(axis=2) for source, kwh in metered.items()
        }
        self._settings = Settings(
            zone=UTC,
            tariff=Tariff(price=1.0),
            grid=() if self._typed else (_MAINS,),
            appliances=tuple(Appliance(id=s, source=s) for s in metered if s != _MAINS),
        )
        self._forecast = cache(self._make_forecast)

    def notes(self) -> Iterator[tuple[float, bool]]:
        """Live it on each amount of credit."""
        for share in CREDITS:
            credit = share * WEEK * float(self._used[:HISTORY_DAYS].mean())
            lasted = bool(self._used[HISTORY_DAYS:].sum() < credit)
            yield from ((chance, lasted) for chance in self._chances(credit))

    def _chances(self, credit: float) -> Iterator[float]:
        settings, first = self._settings, -_FIRST_READING if self._typed else 0
        # Opened with just enough for the case's credit to be what is left at its start.
        balance = credit + float(self._used[HISTORY_DAYS + first : HISTORY_DAYS].sum())
        due = FIRST_DAY + timedelta(days=WEEK - 1)
        state = controller.open_wallet(settings, _midnight(first), exact(balance), due)
        events: list[ev.Event] = [ev.ModeSet(Mode.OFF)]
        for day in range(first, WEEK):
            if balance <= 0:
                return
            reads = self._typed and day % _READ_EVERY == 0 and day > first
            if reads or day >= 0:
                events.append(self._forecast(day))
            if reads:
                events.append(ev.BalanceTyped(exact(balance)))
            for event in events:
                state, _ = controller.step(settings, state, _midnight(day), event)
            if day >= 0:
                chance = take_snapshot(settings, state).confidence.chance
                yield 50.0 if chance is None else chance
            kwh = {s: float(hours[HISTORY_DAYS + day].sum()) for s, hours in self._hours.items()}
            events = [ev.EnergyUsed(_midnight(day), kwh)]
            balance -= float(self._used[HISTORY_DAYS + day])

    def _make_forecast(self, day: int) -> ev.Forecasted:
        starts = np.arange(_midnight(self._history_from), _midnight(day), HOUR, dtype=np.float64)
        known = slice(HISTORY_DAYS + self._history_from, HISTORY_DAYS + day)
        series = {
            s: Series(starts, kwh[known].ravel()) for s, kwh in self._hours.items() if len(starts)
        }
        history = build_history(self._settings, FIRST_DAY + timedelta(days=day), series, ())
        return ev.Forecasted(make_forecast(self._settings, history))


def _midnight(day: int) -> float:
    return day_start(FIRST_DAY, UTC) + day * DAY
