"""What a state means for people: the figures to show, and the news to tell."""

from .appliances import ApplianceSnapshot
from .figures import Snapshot, Status
from .notices import Notices, NoticeSettings, Told, Topic, due_notices, low_credit_warning
from .snapshot import take_snapshot

__all__ = [
    "ApplianceSnapshot",
    "NoticeSettings",
    "Notices",
    "Snapshot",
    "Status",
    "Told",
    "Topic",
    "due_notices",
    "low_credit_warning",
    "take_snapshot",
]
