"""Charge a source that is known only by its statistics."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import ceil, inf

from ..days import DAY, HOUR, MINUTE
from .use import Use

# An hour, by its start, or a longer span.
type Period = int | tuple[int, int]

# We look this often, so a row may have been written this long ago.
_UNNOTICED = 15 * MINUTE


@dataclass(frozen=True, slots=True)
class StatisticMeter:
    """A source known only by its statistics, which may come late, unfinished or revised."""

    since: float
    # The time up to which it has reported.
    heard_at: float
    # By the start of each hour.
    charged: Mapping[int, float] = field(default_factory=dict)
    # Hours before this have passed out of view, and are never charged again.
    closed: float = 0.0

    def read(
        self, rows: Mapping[Period, float], now: float = inf
    ) -> tuple[StatisticMeter, list[Use]]:
        """Charge the difference between each period's kWh and what it was charged before."""
        if not rows:
            return self, []
        spans = sorted((*_span(period), kwh) for period, kwh in rows.items())
        first = spans[0][0]
        charged = {
            # Onto the source's own hours, which in some zones are not those of UTC.
            hour - (hour - first) % int(HOUR): kwh
            for hour, kwh in self.charged.items()
            if hour >= first
        }
        closed = max(self.closed, first) if len(charged) < len(self.charged) else self.closed
        uses, heard_at = [], self.heard_at
        for start, end, kwh in spans:
            before = [charged[hour] for hour in range(start, end, int(HOUR)) if hour in charged]
            # The oldest row, of an hour or a day, may carry a gap that was charged while in view.
            if start < closed or (start <= closed + DAY and before):
                continue
            more = kwh - sum(before)
            if before and abs(more) <= 1e-9:
                continue
            until = min(end, now)
            hours = range(
                start, start + max(ceil((until - start) / HOUR), 1) * int(HOUR), int(HOUR)
            )
            charged.update(dict.fromkeys(hours, kwh / len(hours)))
            heard_at = max(heard_at, until)
            if use := self._date(more, (start, end), now, seen=bool(before)):
                uses.append(use)
        return StatisticMeter(self.since, heard_at, charged, closed), uses

    def _date(self, kwh: float, span: tuple[int, int], now: float, *, seen: bool) -> Use | None:
        """What an unfinished row gains was used since we last saw it, and not after now."""
        start, end = float(span[0]), min(span[1], now)
        if seen and kwh > 0 and start < self.heard_at < span[1]:
            start = self.heard_at
        if end > start and start < self.since:
            kwh, start = kwh * max(end - self.since, 0.0) / (end - start), self.since
        if now < span[1]:
            end = now - _UNNOTICED
        return Use(start, max(end, start), kwh, late=True) if abs(kwh) > 1e-9 else None


def _span(period: Period) -> tuple[int, int]:
    return period if isinstance(period, tuple) else (period, period + int(HOUR))
