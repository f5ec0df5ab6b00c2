"""Turn what meters report, glitches and all, into energy used."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .days import DAY, HOUR, MINUTE

# More than any home's supply can carry: for a while, and for days on end.
MAX_KW = 60.0
_MAX_SUSTAINED_KW = 10.0
# Coarse and bunched readings may run this far ahead of the clock.
_SLACK_KWH = 10.0
_JITTER_KWH = 1.0
_SUDDEN_KWH = 25.0
_USUAL_INTERVAL = 2 * HOUR
LONGEST_SPAN = 62 * DAY


class Use(NamedTuple):
    """Energy used over a span. Negative energy takes back what a glitch charged."""

    start: float
    end: float
    kwh: float
    # Reported after a gap, so a balance read meanwhile may already include it.
    late: bool = False


def possible_kwh(seconds: float) -> float:
    """Return the most that a home could use in a time."""
    hours = max(seconds, 0.0) / HOUR
    return MAX_KW * min(hours, 2.0) + _MAX_SUSTAINED_KW * max(hours - 2.0, 0.0)


@dataclass(frozen=True, slots=True)
class Counter:
    """An energy counter, in kWh."""

    level: float
    moved_at: float
    heard_at: float
    # Which device and which of its cycles the level belongs to, where the source says.
    identity: str | None = None
    cycle: str | None = None
    interval: float = 0.0
    last_step: float = 0.0
    # A reading, and its time, that the next one must confirm.
    suspect: tuple[float, float] | None = None
    # The old scale's level after a reset, in case that proves to be a long glitch.
    offset: float | None = None
    lost_at: float | None = None

    @property
    def impossible_since(self) -> float | None:
        """Return the time of an unresolved reading that cannot be true."""
        if self.suspect and not 0 <= self.suspect[0] <= self.level:
            return self.suspect[1]
        return None

    def read(self, value: float, at: float, heard_at: float) -> tuple[Counter, Use | None]:
        """Take a reading. `heard_at` is when the source last repeated the previous one."""
        counter, kwh = self._judge(value, at)
        if kwh is None:
            return counter, None
        late = self.lost_at is not None
        since = self.heard_at if late or self.suspect else max(self.heard_at, heard_at)
        interval = span = min(max(at - since, 0.0), LONGEST_SPAN)
        if not late and interval > max(_USUAL_INTERVAL, 1.5 * self.interval):
            # A meter that speaks only on a change has been idle until just now.
            span = 5 * MINUTE
        counter = Counter(
            value,
            at if value != self.level else self.moved_at,
            at,
            self.identity,
            self.cycle,
            self.interval if late else interval,
            max(kwh, 0.0) if value != self.level else self.last_step,
            offset=counter.offset,
        )
        return counter, Use(at - span, at, kwh, late) if kwh else None

    def _judge(self, value: float, at: float) -> tuple[Counter, float | None]:
        """Return the energy that a reading shows, or None if it is not believed yet."""
        step = value - self.level
        possible = possible_kwh(at - self.moved_at)
        if self.offset is not None and abs(step) > possible:
            resumed = step - self.offset
            if 0 <= resumed <= possible + _SLACK_KWH:
                return replace(self, offset=None), resumed
        if 0 <= step <= possible + _SLACK_KWH:
            sudden = step > _SUDDEN_KWH and value >= 9 * self.level > 0
            if not sudden or (self.suspect and self.level < self.suspect[0] < value):
                return self, step
        elif 0 < -step <= min(_JITTER_KWH, self.level / 10):
            return replace(self, suspect=None, lost_at=None), None
        elif 0 < -step <= self.last_step and value > 0 and not self._restarted(value, at):
            return self, step
        elif self.suspect and self.suspect[0] >= 0:
            first, first_at = self.suspect
            if 0 < value - first <= possible_kwh(at - first_at) + _SLACK_KWH:
                origin = 0.0 if self._restarted(first, first_at) else first
                return replace(self, offset=self.level - origin), value - origin
        if self.suspect and self.suspect[0] == value:
            return self, None
        return replace(self, suspect=(value, at)), None

    def _restarted(self, value: float, at: float) -> bool:
        """Tell whether a reading could have been counted up from zero since the last."""
        return value <= self.level / 2 and value <= possible_kwh(at - self.moved_at)

    def in_cycle(self, cycle: str | None, value: float, at: float) -> Counter:
        """Count from zero when the source announces a reset."""
        if cycle is None or cycle == self.cycle:
            return self
        if self.cycle is None or value > possible_kwh(at - self.moved_at) + _SLACK_KWH:
            return replace(self, cycle=cycle)
        return replace(self, cycle=cycle, level=0.0, last_step=0.0, suspect=None, offset=None)


@dataclass(frozen=True, slots=True)
class PowerMeter:
    """A power sensor, whose value holds until the next."""

    kw: float
    heard_at: float
    impossible_since: float | None = None
    lost_at: float | None = None

    def run_until(self, at: float) -> tuple[PowerMeter, Use | None]:
        """Count the energy drawn at the value that holds."""
        if self.lost_at is not None or at <= self.heard_at:
            return self, None
        start = max(self.heard_at, at - DAY)
        use = Use(start, at, self.kw * (at - start) / HOUR) if self.kw else None
        return PowerMeter(self.kw, at, self.impossible_since), use

    def read(self, kw: float, at: float) -> tuple[PowerMeter, Use | None]:
        """Take a reading. Export costs nothing."""
        _, use = self.run_until(at)
        if kw > MAX_KW:
            return PowerMeter(0.0, at, impossible_since=at), use
        return PowerMeter(max(kw, 0.0), at), use


@dataclass(frozen=True, slots=True)
class StatisticMeter:
    """A source known only by its hourly statistics, which may come late or be revised."""

    since: float
    heard_at: float
    charged: Mapping[int, float] = field(default_factory=dict)

    def read(self, hours: Mapping[int, float]) -> tuple[StatisticMeter, list[Use]]:
        """Charge the difference between each hour's kWh and what it was charged before."""
        if not hours:
            return self, []
        first, last = min(hours), max(hours)
        charged = {hour: kwh for hour, kwh in self.charged.items() if hour >= first}
        uses = []
        for hour, kwh in hours.items():
            # The oldest row may carry a gap that was charged while it was in view.
            settled = hour == first and self.heard_at > max(hour + DAY, self.since)
            if settled or hour + HOUR <= self.since:
                continue
            if abs(more := kwh - charged.get(hour, 0.0)) > 1e-9:
                start = max(float(hour), self.since)
                uses.append(Use(start, hour + HOUR, more * (hour + HOUR - start) / HOUR, late=True))
                charged[hour] = kwh
        return StatisticMeter(self.since, max(self.heard_at, last + HOUR), charged), uses
