"""Which appliances are paused, which are let off, and why."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from ..history import Withheld


class Reason(StrEnum):
    """Why an appliance is allowed or, for `BELOW_THRESHOLD` alone, paused."""

    WITHIN_PLAN = "within_plan"
    ESSENTIAL = "essential"
    LEARNING = "learning"
    BOOSTED = "boosted"
    OVERRIDDEN = "overridden"
    FINISHING_CYCLE = "finishing_cycle"
    MODE_OFF = "mode_off"
    BELOW_THRESHOLD = "below_threshold"


@dataclass(frozen=True, slots=True)
class Pause:
    """An unbroken pause, which each day's plan may renew."""

    since: float
    renewed_at: float
    usual: tuple[float, ...]
    # The slot of the day in which it began or was last reviewed. It holds for that part of the day.
    reviewed_in: int = 0

    def until(self, at: float, appliance: str) -> Withheld:
        """Return the time paused since the last renewal."""
        return Withheld(appliance, self.renewed_at, at, self.usual)


@dataclass(frozen=True, slots=True)
class Exemption:
    """A time for which an appliance may run whatever the plan says."""

    reason: Reason
    until: float


@dataclass(frozen=True, slots=True)
class Rationing:
    """Which appliances are paused, by id."""

    # The day whose plan last reviewed the pauses.
    day: date | None = None
    reasons: Mapping[str, Reason] = field(default_factory=dict)
    pauses: Mapping[str, Pause] = field(default_factory=dict)
    exemptions: Mapping[str, Exemption] = field(default_factory=dict)
    # When each appliance that is finishing a cycle crossed its threshold.
    finishing: Mapping[str, float] = field(default_factory=dict)
    # How often the plan has paused each appliance on `day`.
    switch_offs: Mapping[str, int] = field(default_factory=dict)
    withheld: tuple[Withheld, ...] = ()
