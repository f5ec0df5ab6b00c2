"""Turn what meters report, glitches and all, into energy used."""

from dataclasses import dataclass, replace

from ..days import HOUR, MINUTE
from ..limits import LONGEST_SPAN, possible_kwh
from .use import LONGEST_RESTART, Use

# Coarse and bunched readings may run this far ahead of the clock.
_SLACK_KWH = 10.0
_JITTER_KWH = 1.0
_SUDDEN_KWH = 25.0
_USUAL_INTERVAL = 2 * HOUR
_LONGEST_GLITCH = 6 * HOUR
_MOMENT = 5 * MINUTE


@dataclass(frozen=True, slots=True)
class Detour:
    """A counter's odd move, kept in case it comes back to the level that it left."""

    left: float
    # What it was counted from instead: zero after a reset, and `left` if the move was charged.
    origin: float
    at: float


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
    # The kWh of its last move, and how their use was dated.
    last_step: float = 0.0
    step_began: float = 0.0
    step_late: bool = False
    # A reading, and its time, that the next one must confirm.
    suspect: tuple[float, float] | None = None
    detour: Detour | None = None
    lost_at: float | None = None
    # A reading that waits for a true time, or for a price.
    waiting: float | None = None

    @property
    def impossible_since(self) -> float | None:
        """Return the time of an unresolved reading that cannot be true."""
        if self.suspect and not 0 <= self.suspect[0] <= self.level:
            return self.suspect[1]
        return None

    @property
    def is_steady(self) -> bool:
        """Tell whether a small rise would need no judging, and so can wait."""
        return self.lost_at is None and self.suspect is None

    def lost(self, now: float, watched_until: float) -> Counter:
        """Begin a gap. A meter that had long been quiet was idle for as long as we watched."""
        if self.lost_at is not None:
            return replace(self, waiting=None)
        idle = self.suspect is None and self._is_long(watched_until - self.heard_at)
        return replace(self, lost_at=now, heard_at=watched_until if idle else self.heard_at)

    def read(self, value: float, at: float, heard_at: float) -> tuple[Counter, Use | None]:
        """Take a reading. `heard_at` is when the source last repeated the previous one."""
        judged, kwh = self._judge(value, at)
        if kwh is None:
            return replace(judged, waiting=None), None
        lost = self.lost_at is not None
        since = min(self.heard_at if lost or self.suspect else max(self.heard_at, heard_at), at)
        use = self._date(kwh, since, at)
        moved = value != self.level
        counter = Counter(
            value,
            at if moved else self.moved_at,
            at,
            self.identity,
            self.cycle,
            self.interval if lost else at - since,
            max(kwh, 0.0) if moved else self.last_step,
            use.start if moved else self.step_began,
            use.late if moved else self.step_late,
            detour=judged.detour,
        )
        return counter, use if kwh else None

    def in_cycle(self, cycle: str | None, value: float, at: float) -> Counter:
        """Count from zero when the source announces a reset."""
        if cycle is None or cycle == self.cycle:
            return self
        if self.cycle is None or value > possible_kwh(at - self.moved_at) + _SLACK_KWH:
            return replace(self, cycle=cycle)
        return replace(self, cycle=cycle, level=0.0, last_step=0.0, suspect=None, detour=None)

    def after_leap(self, start: float, end: float) -> Counter:
        """Judge again a jump that was impossible only because the clock had yet to be set."""
        detour = self.detour
        if detour is None or start - detour.at > LONGEST_RESTART:
            return self
        jump = detour.origin - detour.left
        if not 0 < jump <= possible_kwh(end - start):
            return self
        return replace(
            self, level=self.level - jump, detour=None, lost_at=start, waiting=self.level
        )

    def _is_long(self, silence: float) -> bool:
        return silence > max(_USUAL_INTERVAL, 1.5 * self.interval)

    def _date(self, kwh: float, since: float, at: float) -> Use:
        """Say when a reading's energy was used. What is taken back goes to when it was charged."""
        lost = self.lost_at is not None
        if kwh < 0:
            several = self.detour if -kwh > self.last_step else None
            start = several.at if several else self.step_began
            return Use(min(start, self.moved_at), self.moved_at, kwh, self.step_late)
        if not lost and self._is_long(at - since):
            # A meter that speaks only on a change has been idle until just now.
            since = at - _MOMENT
        if kwh > possible_kwh(at - since) + _SLACK_KWH:
            # Too much for that, so it was frozen and is catching up.
            since, lost = self.moved_at, True
        return Use(max(since, at - LONGEST_SPAN), at, kwh, lost or at - since > _USUAL_INTERVAL)

    def _judge(self, value: float, at: float) -> tuple[Counter, float | None]:
        """Return the energy that a reading shows, or None if it is not believed yet."""
        step = value - self.level
        possible = possible_kwh(at - self.moved_at)
        if self._rested_at_zero(at) and step and 0 < value <= _SLACK_KWH:
            return replace(self, detour=None), value
        if 0 < -step <= min(_JITTER_KWH, self.level / 10):
            return replace(self, suspect=None, lost_at=None), None
        confirmed = self._confirmed_detour(value, at)
        if self.detour and not (confirmed and step < 0) and self._is_back(self.detour, value, at):
            return replace(self, detour=None), step - (self.detour.left - self.detour.origin)
        if 0 <= step <= possible + _SLACK_KWH:
            sudden = step > _SUDDEN_KWH and value >= 9 * self.level > 0
            if step <= min(possible / 2, _SLACK_KWH):
                return self, step
            if not sudden or (self.suspect and self.level < self.suspect[0] < value):
                return replace(self, detour=self._leap(at)), step
        elif confirmed:
            return replace(self, detour=confirmed), value - confirmed.origin
        elif self._undoes_last_step(value, at):
            return self, step
        if self.suspect and self.suspect[0] == value:
            return self, None
        return replace(self, suspect=(value, at)), None

    def _rested_at_zero(self, at: float) -> bool:
        """Tell a daily counter's reset from a glitch, whatever it comes back with."""
        value, since = self.suspect or (None, at)
        return value == 0 and at - since > _LONGEST_GLITCH and self.level <= _SLACK_KWH

    def _leap(self, at: float) -> Detour:
        """Mark an unlikely step, unless it is part of a jump to a larger scale."""
        last = self.detour
        if last and last.origin > last.left and at - last.at < _LONGEST_GLITCH:
            return last
        return Detour(self.level, self.level, max(self.heard_at, at - HOUR))

    def _confirmed_detour(self, value: float, at: float) -> Detour | None:
        """Believe the suspect reading if this one counts on from it."""
        if self.suspect is None:
            return None
        first, first_at = self.suspect
        if first < 0 or not 0 < value - first <= possible_kwh(at - first_at) + _SLACK_KWH:
            return None
        return Detour(self.level, 0.0 if self._restarted(first, first_at) else first, first_at)

    def _is_back(self, detour: Detour, value: float, at: float) -> bool:
        """Tell whether a reading counts on from before a detour, which was then a glitch."""
        step, offset = value - self.level, detour.left - detour.origin
        gained, recent = value - detour.left, at - detour.at < _LONGEST_GLITCH
        if detour.left <= 0 or not 0 <= gained <= possible_kwh(at - detour.at) + _SLACK_KWH:
            return False
        if step < offset and not recent:
            return False
        if step < 0:
            return offset <= 0 and gained < -step
        # After a real reset the counter climbs past its old level, but at a believable rate.
        leaps = step > max(possible_kwh(at - self.moved_at), _SLACK_KWH) / 2
        return abs(step - offset) < step / 2 and (leaps or (recent and detour.origin > 0))

    def _undoes_last_step(self, value: float, at: float) -> bool:
        """Tell the end of a spike from a reset whose zero was missed."""
        if not 0 < self.level - value <= self.last_step:
            return False
        prompt = at - self.moved_at <= _USUAL_INTERVAL and self.last_step < self.level
        return prompt or not self._restarted(value, at)

    def _restarted(self, value: float, at: float) -> bool:
        """Tell whether a reading could have been counted up from zero since the last."""
        return value <= self.level / 2 and value <= possible_kwh(at - self.moved_at)
