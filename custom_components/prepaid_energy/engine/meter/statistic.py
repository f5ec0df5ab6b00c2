"""Charge a source that is known only by its hourly statistics."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..days import DAY, HOUR
from .use import Use


@dataclass(frozen=True, slots=True)
class StatisticMeter:
    """A source known only by its hourly statistics, which may come late or be revised."""

    since: float
    heard_at: float
    charged: Mapping[int, float] = field(default_factory=dict)
    # Hours before this have passed out of view, and are never charged again.
    closed: float = 0.0

    def read(self, hours: Mapping[int, float]) -> tuple[StatisticMeter, list[Use]]:
        """Charge the difference between each hour's kWh and what it was charged before."""
        if not hours:
            return self, []
        first = min(hours)
        charged = {hour: kwh for hour, kwh in self.charged.items() if hour >= first}
        closed = max(self.closed, first) if len(charged) < len(self.charged) else self.closed
        uses = []
        for hour, kwh in hours.items():
            # The oldest row, of an hour or a day, may carry a gap that was charged while in view.
            if hour < closed or (hour <= closed + DAY and hour in charged):
                continue
            more, charged[hour] = kwh - charged.get(hour, 0.0), kwh
            start, end = max(float(hour), self.since), hour + HOUR
            if abs(more) > 1e-9 and end > start:
                uses.append(Use(start, end, more * (end - start) / HOUR, late=True))
        heard_at = max(self.heard_at, max(hours) + HOUR)
        return StatisticMeter(self.since, heard_at, charged, closed), uses
