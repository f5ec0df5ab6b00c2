"""Turn a power sensor's values into energy used."""

from dataclasses import dataclass, replace

from ..days import DAY, HOUR, MINUTE
from ..limits import MAX_KW
from .use import LONGEST_RESTART, Use

# A reading that was on its way when the switch went off arrives within this.
_IN_FLIGHT = 2 * MINUTE
_ROUNDING = 1e-6


@dataclass(frozen=True, slots=True)
class PowerMeter:
    """A power sensor, whose value holds until the next, or until its switch goes off."""

    kw: float
    heard_at: float
    impossible_since: float | None = None
    lost_at: float | None = None
    off_at: float | None = None
    # What it still shows from before its switch went off, which is not charged.
    stale_kw: float = 0.0

    @property
    def is_steady(self) -> bool:
        """Tell whether an ordinary reading would need no judging, and so can wait."""
        return self.lost_at is None and self.impossible_since is None and self.off_at is None

    def lost(self, now: float, watched_until: float) -> PowerMeter:
        """Begin a gap."""
        return replace(self, lost_at=self.lost_at or now)

    def switched(self, at: float, *, on: bool) -> PowerMeter:
        """Follow its switch, once it has been run until then."""
        if on == (self.off_at is None):
            return self
        if on:
            return replace(
                self, kw=self.kw or self.stale_kw, heard_at=at, off_at=None, stale_kw=0.0
            )
        return replace(self, kw=0.0, off_at=at, stale_kw=self.kw)

    def run_until(self, at: float) -> tuple[PowerMeter, Use | None]:
        """Count the energy drawn at the value that holds."""
        if self.lost_at is not None or at <= self.heard_at:
            return self, None
        meter = PowerMeter(self.kw, at, self.impossible_since, None, self.off_at, self.stale_kw)
        # We look every minute, so a whole day at once is the clock leaping.
        return meter, self._drawn(self.kw, at, DAY)

    def read(
        self, kw: float, at: float, mean_kw: float | None = None
    ) -> tuple[PowerMeter, Use | None]:
        """Take a reading. Export costs nothing."""
        if kw > MAX_KW:
            meter = PowerMeter(0.0, at, at, None, self.off_at, self.stale_kw)
        elif self._is_stale(kw, at):
            meter = PowerMeter(0.0, at, None, None, self.off_at, kw)
        else:
            meter = PowerMeter(max(kw, 0.0), at, None, None, self.off_at)
        if self.lost_at is None:
            return meter, self._drawn(self.kw if mean_kw is None else mean_kw, at, DAY)
        return meter, self._drawn(min(self.kw, meter.kw), at, LONGEST_RESTART)

    def _is_stale(self, kw: float, at: float) -> bool:
        """Only a sensor that is seen to move on outweighs a switch that says off."""
        if self.off_at is None or kw <= 0:
            return False
        if abs(kw - self.stale_kw) < _ROUNDING:
            return True
        unwatched = self.lost_at is not None and self.kw == 0
        return unwatched or (at - self.off_at <= _IN_FLIGHT and kw > self.stale_kw / 2 > 0)

    def _drawn(self, kw: float, at: float, longest: float) -> Use | None:
        seconds = at - self.heard_at
        return (
            Use(self.heard_at, at, kw * seconds / HOUR) if kw and 0 < seconds <= longest else None
        )
