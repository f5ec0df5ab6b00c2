"""What readings of the balance show that our meters missed."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta, tzinfo
from statistics import fmean, median_low

from ..days import DAY, day_of, split_by_day

_KEPT_DAYS = 28
_STEADY_DAYS = 3
_TOLERANCE = 0.2
_MISSES_TO_DISAGREE = 3


@dataclass(frozen=True, slots=True)
class Unseen:
    """Differences between our count and the readings. Positive means that we counted too little."""

    latest: float = 0.0
    # The amount for each day, and the seconds of that day which lay between two readings.
    by_day: Mapping[date, tuple[float, float]] = field(default_factory=dict)
    # The days on which the balance was read, in order.
    read_on: tuple[date, ...] = ()
    last_span: tuple[float, float] | None = None
    # Small differences are pooled until there is enough to judge by.
    pooled: float = 0.0
    pooled_spend: float = 0.0
    # Judgements in a row that missed, signed by their direction.
    misses: int = 0

    @property
    def keeps_disagreeing(self) -> bool:
        """Tell whether the readings keep differing from our count in one direction."""
        return abs(self.misses) >= _MISSES_TO_DISAGREE

    def found(
        self, amount: float, span: tuple[float, float], zone: tzinfo, *, mends_last: bool
    ) -> Unseen:
        """Spread a difference over the time since the previous reading, or the time before it."""
        mended = self.last_span if mends_last else None
        start, end = mended or span
        by_day = dict(self.by_day)
        if end > start:
            for day, first, last in split_by_day(max(start, end - _KEPT_DAYS * DAY), end, zone):
                old, seconds = by_day.get(day, (0.0, 0.0))
                by_day[day] = (
                    old + amount * (last - first) / (end - start),
                    seconds if mended else seconds + last - first,
                )
        kept = sorted(by_day.items())[-_KEPT_DAYS:]
        read_on = tuple(sorted({*self.read_on, day_of(end, zone)}))[-_KEPT_DAYS:]
        return replace(
            self, latest=amount, by_day=dict(kept), read_on=read_on, last_span=(start, end)
        )

    def judged(self, amount: float, spend: float, noise: float, *, at_once: bool) -> Unseen:
        """Count a reading as agreeing or not, given what we charged since the last."""
        amount, spend = self.pooled + amount, self.pooled_spend + spend
        if not at_once and max(abs(amount), spend) < 3 * noise:
            return replace(self, pooled=amount, pooled_spend=spend)
        misses = 0
        if abs(amount) > max(noise, _TOLERANCE * spend):
            misses = max(self.misses, 0) + 1 if amount > 0 else min(self.misses, 0) - 1
        return replace(self, pooled=0.0, pooled_spend=0.0, misses=misses)

    def explained(self, day: date, amount: float) -> Unseen:
        """Take off use that a late meter has now reported."""
        if day not in self.by_day:
            return self
        old, seconds = self.by_day[day]
        return replace(
            self,
            latest=self.latest - min(max(amount, 0.0), max(self.latest, 0.0)),
            by_day={**self.by_day, day: (old - amount, seconds)},
            misses=min(self.misses, 0),
        )

    def daily_rate(self, before: date) -> float:
        """Return the steady part. Each reading has one vote, so a single surprise is left out."""
        oldest = before - timedelta(days=2 * _KEPT_DAYS)
        by_reading: dict[int, list[float]] = {}
        for day, (amount, seconds) in self.by_day.items():
            if oldest <= day < before and seconds >= DAY / 4:
                reading = bisect_right(self.read_on, day)
                by_reading.setdefault(reading, []).append(amount * DAY / seconds)
        if len(by_reading) < 2 or sum(map(len, by_reading.values())) < _STEADY_DAYS:
            return 0.0
        return max(median_low(map(fmean, by_reading.values())), 0.0)
