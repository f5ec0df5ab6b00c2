"""Turn a power sensor's values into energy used."""

from dataclasses import dataclass, replace

from ..days import DAY, HOUR
from ..limits import MAX_KW
from .use import LONGEST_RESTART, Use


@dataclass(frozen=True, slots=True)
class PowerMeter:
    """A power sensor, whose value holds until the next."""

    kw: float
    heard_at: float
    impossible_since: float | None = None
    lost_at: float | None = None

    @property
    def is_steady(self) -> bool:
        """Tell whether an ordinary reading would need no judging, and so can wait."""
        return self.lost_at is None and self.impossible_since is None

    def lost(self, now: float, watched_until: float) -> PowerMeter:
        """Begin a gap."""
        return replace(self, lost_at=self.lost_at or now)

    def run_until(self, at: float) -> tuple[PowerMeter, Use | None]:
        """Count the energy drawn at the value that holds."""
        if self.lost_at is not None or at <= self.heard_at:
            return self, None
        # We look every minute, so a whole day at once is the clock leaping.
        return PowerMeter(self.kw, at, self.impossible_since), self._drawn(self.kw, at, DAY)

    def read(
        self, kw: float, at: float, mean_kw: float | None = None
    ) -> tuple[PowerMeter, Use | None]:
        """Take a reading. Export costs nothing."""
        meter = PowerMeter(0.0, at, at) if kw > MAX_KW else PowerMeter(max(kw, 0.0), at)
        if self.lost_at is None:
            return meter, self._drawn(self.kw if mean_kw is None else mean_kw, at, DAY)
        return meter, self._drawn(min(self.kw, meter.kw), at, LONGEST_RESTART)

    def _drawn(self, kw: float, at: float, longest: float) -> Use | None:
        seconds = at - self.heard_at
        return (
            Use(self.heard_at, at, kw * seconds / HOUR) if kw and 0 < seconds <= longest else None
        )
