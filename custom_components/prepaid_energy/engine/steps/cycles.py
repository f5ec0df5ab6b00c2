"""Tell whether an appliance is in the middle of a cycle, which a pause would spoil."""

from ..days import HOUR, MINUTE
from ..settings import Appliance
from ..state import State

# A washer may soak this long without drawing power, and take this long to finish.
QUIET_SPELL = 40 * MINUTE
LONGEST_CYCLE = 4 * HOUR


def is_running(state: State, appliance: str) -> bool:
    """Tell whether an appliance has drawn power lately."""
    active_at = state.meters.active_at.get(appliance)
    return active_at is not None and state.now - active_at < QUIET_SPELL


def may_finish(state: State, appliance: Appliance) -> bool:
    """Tell whether a pause that is due must wait for the end of a cycle."""
    crossed_at = state.rationing.finishing.get(appliance.id, state.now)
    in_time = state.now - crossed_at < LONGEST_CYCLE
    return appliance.finish_cycle and in_time and is_running(state, appliance.id)
