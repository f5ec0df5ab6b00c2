"""Decide which appliances are allowed."""

from dataclasses import replace

from ..days import DAY, MINUTE, slot_of
from ..events import Decision, Paused, Resumed
from ..history import HISTORY_DAYS
from ..plan import Pause, Rationing, Reason
from ..settings import Appliance, Mode, Settings
from ..state import State
from .cycles import may_finish
from .readings import has_impossible_reading
from .replan import can_ration, spent_today

_SENSOR_DOUBT = 30 * MINUTE
_ROUNDING = 1e-9


def is_doubtful(state: State) -> bool:
    """Tell whether the balance is unknown or a reading has lately been impossible."""
    sensor = state.wallet.sensor
    return (
        state.wallet.anchor is None
        or bool(sensor and sensor.fell_from is not None and state.now - sensor.at < _SENSOR_DOUBT)
        or has_impossible_reading(state.meters, state.now)
    )


def review(settings: Settings, state: State, *, afresh: bool) -> tuple[State, list[Decision]]:
    """Give each appliance its reason. A pause holds unless reviewed `afresh` or on a new day."""
    old, plan = state.rationing, state.current_plan
    new_day = plan is not None and old.day != plan.day
    left: list[float] | None = None
    if plan is not None and can_ration(settings, state):
        virtual_wallet = plan.allowance - spent_today(settings, state, plan)
        left = (virtual_wallet - plan.thresholds[slot_of(state.now, settings.zone)]).tolist()
    reasons = {
        appliance.id: _exempt(state, appliance)
        or _by_plan(state, appliance, row, left, afresh=afresh or new_day)
        for row, appliance in enumerate(settings.appliances)
    }
    expired = any(exemption.until <= state.now for exemption in old.exemptions.values())
    if reasons == old.reasons and not new_day and not expired:
        return state, []
    new = _record(settings, state, reasons, new_day=new_day)
    decisions: list[Decision] = [
        Paused(name) if name in new.pauses else Resumed(name)
        for name in reasons
        if (name in new.pauses) != (name in old.pauses)
    ]
    return replace(state, rationing=new), decisions


def _exempt(state: State, appliance: Appliance) -> Reason | None:
    if state.mode is Mode.OFF:
        return Reason.MODE_OFF
    if appliance.essential:
        return Reason.ESSENTIAL
    exemption = state.rationing.exemptions.get(appliance.id)
    return exemption.reason if exemption and exemption.until > state.now else None


def _by_plan(
    state: State, appliance: Appliance, row: int, left: list[float] | None, *, afresh: bool
) -> Reason:
    paused = appliance.id in state.rationing.pauses
    if state.current_plan is None:
        # The plan is on its way; until then nothing changes.
        before = state.rationing.reasons.get(appliance.id, Reason.LEARNING)
        settled = (Reason.BELOW_THRESHOLD, Reason.LEARNING, Reason.FINISHING_CYCLE)
        return before if before in settled else Reason.WITHIN_PLAN
    if left is None or state.forecast is None or not state.forecast.known[row]:
        return Reason.LEARNING
    if left[row] >= -_ROUNDING and (afresh or not paused):
        return Reason.WITHIN_PLAN
    if not paused:
        if is_doubtful(state):
            return Reason.WITHIN_PLAN
        if may_finish(state, appliance):
            return Reason.FINISHING_CYCLE
    return Reason.BELOW_THRESHOLD


def _record(
    settings: Settings, state: State, reasons: dict[str, Reason], *, new_day: bool
) -> Rationing:
    old, now = state.rationing, state.now
    pauses = {}
    for name, reason in reasons.items():
        if reason is not Reason.BELOW_THRESHOLD:
            continue
        pause = old.pauses.get(name)
        if state.forecast is not None and (pause is None or new_day):
            usual = tuple(state.forecast.profile[settings.rows[name]].round(6).tolist())
            pause = Pause(pause.since if pause else now, now, usual)
        if pause is not None:
            pauses[name] = pause
    closed = [
        pause.until(now, name)
        for name, pause in old.pauses.items()
        if pauses.get(name) is not pause and now > pause.renewed_at
    ]
    oldest = now - (HISTORY_DAYS + 1) * DAY
    return Rationing(
        day=state.today if new_day else old.day,
        reasons=reasons,
        pauses=pauses,
        exemptions={
            name: exemption
            for name, exemption in old.exemptions.items()
            if exemption.until > now and name in reasons
        },
        finishing={
            name: old.finishing.get(name, now)
            for name, reason in reasons.items()
            if reason is Reason.FINISHING_CYCLE
        },
        withheld=tuple(span for span in (*old.withheld, *closed) if span.end > oldest),
    )
