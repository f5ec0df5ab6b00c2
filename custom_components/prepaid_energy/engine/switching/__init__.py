"""When to turn a switch off and back on, decided without touching one."""

from .records import RETRY_AFTER, Effort, Hand, SwitchedOff, SwitchMemory
from .reports import Switching, SwitchReport

__all__ = [
    "RETRY_AFTER",
    "Effort",
    "Hand",
    "SwitchMemory",
    "SwitchReport",
    "SwitchedOff",
    "Switching",
]
