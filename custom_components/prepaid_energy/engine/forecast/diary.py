"""What the forecast must remember, because the statistics do not hold it."""

from dataclasses import dataclass, replace
from datetime import date


@dataclass(frozen=True, slots=True)
class Diary:
    """Stored with the wallet."""

    # The last day on which the home is empty.
    away_until: date | None = None

    def with_away(self, today: date, until: date | None) -> Diary:
        """Begin a time away today, or end it."""
        return replace(self, away_until=until)
