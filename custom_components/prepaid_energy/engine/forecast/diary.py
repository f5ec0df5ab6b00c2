"""What the forecast must remember, because the statistics do not hold it."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from ..days import ONE_DAY

# Long enough to have seen the weather change, and short enough to be the same way of life.
DIARY_DAYS = 120


@dataclass(frozen=True, slots=True)
class Diary:
    """Stored with the wallet."""

    # The first and last day of each time that the home was said to be empty, in order.
    absences: tuple[tuple[date, date], ...] = ()

    @property
    def away_until(self) -> date | None:
        """Return the last day of the latest time away."""
        return self.absences[-1][1] if self.absences else None

    def with_away(self, today: date, until: date | None) -> Diary:
        """Begin a time away today, move its end, or end it."""
        oldest = today - timedelta(days=DIARY_DAYS)
        spans = [span for span in self.absences if oldest <= span[1] < today]
        left = min([today, *(first for first, last in self.absences if last >= today)])
        last = until or today - ONE_DAY
        return replace(self, absences=(*spans, (left, last)) if left <= last else tuple(spans))

    def days_away(self, first: date, last: date) -> int:
        """Count the days from one to another, both included, that were said to be away."""
        return sum(
            max((min(last, until) - max(first, left)).days + 1, 0) for left, until in self.absences
        )

    def with_records(self, studied: Diary) -> Diary:
        """Take what a study noted, and keep what people have said since it began."""
        return replace(studied, absences=self.absences)
