"""What a state means for people: the figures to show, and the news to tell."""

from .notices import (
    Notices,
    NoticeSettings,
    Switching,
    SwitchReport,
    Told,
    Topic,
    due_notices,
    low_credit_warning,
)
from .snapshot import ApplianceSnapshot, Snapshot, Status, take_snapshot

__all__ = [
    "ApplianceSnapshot",
    "NoticeSettings",
    "Notices",
    "Snapshot",
    "Status",
    "SwitchReport",
    "Switching",
    "Told",
    "Topic",
    "due_notices",
    "low_credit_warning",
    "take_snapshot",
]
