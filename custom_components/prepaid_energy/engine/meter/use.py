"""What every kind of meter gives: energy, and when it was used."""

from typing import NamedTuple

from ..days import MINUTE

LONGEST_RESTART = 15 * MINUTE


class Use(NamedTuple):
    """Energy used over a span. Negative energy takes back what a glitch charged."""

    start: float
    end: float
    kwh: float
    # Reported after a gap, so a balance read meanwhile may already include it.
    late: bool = False
