"""Hours in which a supplier does not cut off, though the debt for them mounts."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo

from ..days import day_of, hours_of, within_hours

_SATURDAY = 5


@dataclass(frozen=True, slots=True)
class FriendlyHours:
    """Daily periods, from and until, and whole weekends."""

    hours: tuple[tuple[time, time], ...] = ()
    weekends: bool = False

    def cut_off_after(self, at: float, zone: tzinfo) -> float:
        """Return when the power goes, for credit that ends at a time."""
        first = day_of(at, zone)
        edges = sorted({time(), *(until for _, until in self.hours)})
        later = (
            datetime.combine(first + timedelta(days=ahead), edge, zone).timestamp()
            for ahead in range(8)
            for edge in edges
        )
        moments = (at, *(moment for moment in later if moment > at))
        # Hours that cover the whole week are a mistake, and nothing to count on.
        return next((moment for moment in moments if not self._covers(moment, zone)), at)

    def _covers(self, at: float, zone: tzinfo) -> bool:
        local = datetime.fromtimestamp(at, zone)
        return (self.weekends and local.weekday() >= _SATURDAY) or any(
            within_hours(hours_of(local.time()), hours_of(start), hours_of(end))
            for start, end in self.hours
        )
