"""What the forecast must remember, because the statistics do not hold it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from ..days import ONE_DAY

# Long enough to have seen the weather change, and short enough to be the same way of life.
DIARY_DAYS = 120
_MOST_TEMPERATURES = DIARY_DAYS + 21


@dataclass(frozen=True, slots=True, kw_only=True)
class UseLog:
    """Each day's use, so that the statistics of months need to be read only once."""

    # A checksum of the meters that it was worked out from.
    meters: int
    first: date
    # By appliance, with "" for everything else. None is a gap.
    kwh: Mapping[str, tuple[float | None, ...]]
    bustle: tuple[float | None, ...]


@dataclass(frozen=True, slots=True)
class Diary:
    """Stored with the wallet."""

    # The first and last day of each time that the home was said to be empty, in order.
    absences: tuple[tuple[date, date], ...] = ()
    use: UseLog | None = None
    # Each day's mean in Celsius: as measured, or else as last forecast.
    temperatures: Mapping[date, float] = field(default_factory=dict)
    # The weather entity whose recorded past has been read, and the day before which it has.
    weather_entity: str | None = None
    measured_before: date | None = None
    # How far a day's high is above its mean, for a forecast that gives no lows.
    high_above_mean: float = 0.0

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

    def away_flags(self, first: date, days: int, *, whole_days: bool) -> NDArray[np.bool_]:
        """Mark the days from one that were said to be away. The day of leaving is not whole."""
        flags = np.zeros(days, dtype=np.bool_)
        for left, until in self.absences:
            start, end = (left - first).days + whole_days, (until - first).days + 1
            flags[max(start, 0) : max(end, 0)] = True
        return flags

    def with_temperatures(self, celsius: Mapping[date, float]) -> Diary:
        """Note some days' temperatures, and forget the oldest."""
        noted = {**self.temperatures, **{day: round(mean, 1) for day, mean in celsius.items()}}
        return replace(self, temperatures=dict(sorted(noted.items())[-_MOST_TEMPERATURES:]))

    def with_records(self, studied: Diary) -> Diary:
        """Take what a study noted, and keep what people have said since it began."""
        return replace(studied, absences=self.absences)
