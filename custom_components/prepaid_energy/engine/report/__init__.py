"""What a state means for people: the figures to show, and the news to tell."""

from .appliances import ApplianceSnapshot
from .buying import Breakdown, explain
from .confidence import COMFORTABLE_CHANCE
from .figures import Snapshot, Status
from .notices import Notices, NoticeSettings, Told, Topic, due_notices, low_credit_warning
from .outlook import ran_out_at
from .snapshot import take_snapshot

__all__ = [
    "COMFORTABLE_CHANCE",
    "ApplianceSnapshot",
    "Breakdown",
    "NoticeSettings",
    "Notices",
    "Snapshot",
    "Status",
    "Told",
    "Topic",
    "due_notices",
    "explain",
    "low_credit_warning",
    "ran_out_at",
    "take_snapshot",
]
