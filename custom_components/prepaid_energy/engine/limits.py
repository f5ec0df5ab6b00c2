"""What no home can exceed, by which a reading is known to be false."""

from .days import DAY, HOUR

# More than any home's supply can carry: for a while, and for days on end.
MAX_KW = 60.0
_MAX_SUSTAINED_KW = 10.0
LONGEST_SPAN = 62 * DAY


def possible_kwh(seconds: float) -> float:
    """Return the most that a home could use in a time."""
    hours = max(seconds, 0.0) / HOUR
    return MAX_KW * min(hours, 2.0) + _MAX_SUSTAINED_KW * max(hours - 2.0, 0.0)
