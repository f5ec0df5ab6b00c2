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
_AGREEMENT = 0.4
_MISSES_TO_DISAGREE = 3


@dataclass(frozen=True, slots=True)
class Unseen:
    """What the readings show was used, less what was measured and the fixed charges."""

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

    def found(self, amount: float, span: tuple[float, float], zone: tzinfo) -> Unseen:
        """Spread what the meters missed over the time since the previous reading."""
        start, end = span
        by_day = dict(self.by_day)
        if end > start:
            for day, first, last in split_by_day(max(start, end - _KEPT_DAYS * DAY), end, zone):
                old, seconds = by_day.get(day, (0.0, 0.0))
                by_day[day] = (
                    old + amount * (last - first) / (end - start),
                    seconds + last - first,
                )
        kept = sorted(by_day.items())[-_KEPT_DAYS:]
        read_on = tuple(sorted({*self.read_on, day_of(end, zone)}))[-_KEPT_DAYS:]
        return replace(
            self, latest=amount, by_day=dict(kept), read_on=read_on, last_span=(start, end)
        )

    def with_more(self, amount: float, zone: tzinfo) -> Unseen:
        """Add use to the last span, such as what a top-up that we learn of only now had hidden."""
        if self.last_span is None:
            return self
        more = self.found(amount, self.last_span, zone).by_day
        by_day = {day: (more[day][0], seconds) for day, (_, seconds) in self.by_day.items()}
        return replace(self, latest=self.latest + amount, by_day=by_day)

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

    def daily_rate(self, before: date, since: date = date.min) -> float:
        """Return what a house meter misses. Each reading has a vote, so one is too few."""
        votes = self._votes(before, since)
        return max(median_low(votes), 0.0) if len(votes) > 1 else 0.0

    def is_steady(self, before: date, since: date) -> bool:
        """Tell whether enough readings agree on that for it to be taken off the balance too."""
        votes, rate = self._votes(before, since), self.daily_rate(before, since)
        agreeing = sum(abs(vote - rate) < _AGREEMENT * rate for vote in votes)
        return agreeing >= max(_MISSES_TO_DISAGREE, (1 - _TOLERANCE) * len(votes))

    def _votes(self, before: date, since: date) -> list[float]:
        oldest = max(before - timedelta(days=2 * _KEPT_DAYS), since)
        by_reading: dict[int, list[float]] = {}
        for day, (amount, seconds) in self.by_day.items():
            if oldest <= day < before and seconds >= DAY / 4:
                reading = bisect_right(self.read_on, day)
                by_reading.setdefault(reading, []).append(amount * DAY / seconds)
        enough = sum(map(len, by_reading.values())) >= _STEADY_DAYS
        return list(map(fmean, by_reading.values())) if enough else []
