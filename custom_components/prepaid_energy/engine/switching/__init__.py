"""When to turn a switch off and back on, decided without touching one."""

from .machine import Outcome, decide, is_still_to_pause, records_of, renamed, take_in, with_records
from .records import Cause, Hand, SwitchedOff, SwitchMemory, Track
from .reports import Switching, SwitchReport
from .setpoints import Dial, Setpoints
from .signals import (
    Action,
    Ask,
    Asked,
    Changed,
    Command,
    Effect,
    Evidence,
    Failure,
    Order,
    Override,
    Requested,
    Restarted,
    Seen,
    Sending,
    Taken,
    Withdrawn,
)
from .standing import standing

__all__ = [
    "Action",
    "Ask",
    "Asked",
    "Cause",
    "Changed",
    "Command",
    "Dial",
    "Effect",
    "Evidence",
    "Failure",
    "Hand",
    "Order",
    "Outcome",
    "Override",
    "Requested",
    "Restarted",
    "Seen",
    "Sending",
    "Setpoints",
    "SwitchMemory",
    "SwitchReport",
    "SwitchedOff",
    "Switching",
    "Taken",
    "Track",
    "Withdrawn",
    "decide",
    "is_still_to_pause",
    "records_of",
    "renamed",
    "standing",
    "take_in",
    "with_records",
]
