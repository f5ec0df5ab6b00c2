"""Keeping a running wallet in step with edits and renames, and raising its repairs."""

from .edits import async_follow_edits
from .health_checks import BALANCE_UNKNOWN, async_watch_problems
from .lifetime import is_winding_down
from .priorities import async_set_priorities, check_priority
from .renames import async_follow_renames

__all__ = [
    "BALANCE_UNKNOWN",
    "async_follow_edits",
    "async_follow_renames",
    "async_set_priorities",
    "async_watch_problems",
    "check_priority",
    "is_winding_down",
]
