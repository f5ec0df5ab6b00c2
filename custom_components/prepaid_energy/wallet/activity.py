"""What the `activity` entity reports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from ..engine import events as ev
from ..engine.report import Snapshot


class ActivityType(StrEnum):
    """The event types, which automations depend on."""

    PAUSED = "paused"
    RESUMED = "resumed"
    PLANNED = "planned"
    TOPPED_UP = "topped_up"
    LOW_CREDIT = "low_credit"
    SWITCH_FAILED = "switch_failed"


@dataclass(frozen=True, slots=True)
class Activity:
    """Something that happened, with the wallet as it then stood."""

    type: ActivityType
    snapshot: Snapshot
    appliance: str | None = None
    details: Mapping[str, Any] = field(default_factory=dict)


def activity_of(decision: ev.Decision, snapshot: Snapshot) -> Activity:
    """Describe one of the controller's decisions."""
    match decision:
        case ev.Paused(appliance):
            return Activity(ActivityType.PAUSED, snapshot, appliance)
        case ev.Resumed(appliance):
            return Activity(ActivityType.RESUMED, snapshot, appliance)
        case ev.ToppedUp(top_up):
            details = {
                "amount": float(top_up.paid),
                "credited": float(top_up.credited),
                "source": top_up.source.value,
            }
            return Activity(ActivityType.TOPPED_UP, snapshot, details=details)
        case ev.Planned():
            return Activity(
                ActivityType.PLANNED, snapshot, details={"status": snapshot.status.value}
            )
