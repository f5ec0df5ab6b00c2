"""Tell whether an appliance is in the middle of a cycle, which a pause would spoil."""

from ..days import HOUR, MINUTE
from ..meter import QUIET_SPELL, WAITING_KW, WORKING_KW, Cycle
from ..settings import Appliance
from ..state import State

# Work that goes on for longer is no cycle, and neither is a wait that does.
_LONGEST_CYCLE = 4 * HOUR
_LONGEST_DELAY = 24 * HOUR
# A counter of hundredths of a kWh moves this seldom while a washer waits.
_SLOW_STEP = 2 * HOUR
# A meter that is slower than this may be hiding a cycle that has just begun.
_PROMPT = 10 * MINUTE


def is_running(state: State, appliance: str) -> bool:
    """Tell whether an appliance has drawn power lately."""
    active_at = state.meters.active_at.get(appliance)
    return active_at is not None and state.now - active_at < QUIET_SPELL


def may_finish(state: State, appliance: Appliance) -> bool:
    """Tell whether a pause that is due must wait for the end of a cycle."""
    since = state.rationing.finishing.get(appliance.id, state.now)
    return appliance.finish_cycle and must_finish(state, appliance, since)


def must_finish(state: State, appliance: Appliance, since: float) -> bool:
    """Tell whether a pause that fell due at some time would cut a cycle, or one that is set."""
    now, cycle = state.now, state.meters.cycles.get(appliance.id, Cycle())
    if _is_working(state, appliance, cycle):
        return now - max(since, _began_at(cycle, now)) < _LONGEST_CYCLE
    if cycle.was_a_wash and cycle.worked_at and cycle.worked_at + cycle.quiet_spell > since:
        # That was the one that we waited for.
        return False
    if cycle.gap > _PROMPT and now - since < cycle.delay:
        return True
    patience = _SLOW_STEP if appliance.source in state.meters.counters else QUIET_SPELL
    stirred = cycle.stirred_at is not None and now - cycle.stirred_at < max(patience, cycle.delay)
    return (stirred or _kw(state, appliance) > WAITING_KW) and now - since < _LONGEST_DELAY


def has_begun_cycle(state: State, appliance: Appliance, since: float) -> bool:
    """Tell whether a cycle is under way that began after some time."""
    cycle = state.meters.cycles.get(appliance.id, Cycle())
    began_at = _began_at(cycle, state.now)
    in_time = began_at >= since and state.now - began_at < _LONGEST_CYCLE
    return in_time and _is_working(state, appliance, cycle)


def _is_working(state: State, appliance: Appliance, cycle: Cycle) -> bool:
    if cycle.rose_at is None and is_running(state, appliance.id):
        # It was under way before its cycles were being recorded.
        return True
    return cycle.is_under_way(state.now) or _kw(state, appliance) > WORKING_KW


def _began_at(cycle: Cycle, now: float) -> float:
    return cycle.began_at if cycle.began_at is not None and cycle.is_under_way(now) else now


def _kw(state: State, appliance: Appliance) -> float:
    meter = state.meters.power.get(appliance.source or "")
    return meter.kw if meter and meter.lost_at is None else 0.0
