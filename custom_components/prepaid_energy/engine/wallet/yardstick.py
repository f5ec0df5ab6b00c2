"""How large a difference between a reading and our count must be to mean something."""

from dataclasses import dataclass

from ..days import DAY, HOUR

# Unseen kWh in a day that are hard to believe: of a home that we know nothing of, and of any.
_SURPRISING_KWH = 50.0
_UNBELIEVABLE_KWH = 150.0
# The same for a home whose use is known, in usual days.
_SURPRISING_TIMES = 2.0
_UNBELIEVABLE_TIMES = 4.0


@dataclass(frozen=True, slots=True)
class Yardstick:
    """What differences are measured against."""

    # About what a kWh costs. Less than this means nothing.
    noise: float
    # What a day usually costs, once meters or readings have shown it.
    daily: float | None = None

    def surprising(self, seconds: float) -> float:
        """Return the largest unexplained fall in a time that needs nothing to bear it out."""
        days = max(seconds / DAY, 0.5)
        if self.daily is None:
            return _SURPRISING_KWH * self.noise * days
        return max(_SURPRISING_TIMES * self.daily * days, 10 * self.noise)

    def uncounted(self, seconds: float, counted: float) -> float:
        """Return how much a home with no house meter may have used, given what we counted."""
        return 2 * counted + (
            self.surprising(seconds) / 2 if self.daily is None and seconds >= HOUR else 0.0
        )

    def unbelievable(self, seconds: float) -> float:
        """Return the largest fall in a time that could have been use."""
        most = max(_UNBELIEVABLE_KWH * self.noise, _UNBELIEVABLE_TIMES * (self.daily or 0.0))
        return most * seconds / DAY + 5 * self.noise
