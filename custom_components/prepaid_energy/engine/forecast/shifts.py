"""How the coming days differ from a usual one, as shares of each row's usual day."""

from dataclasses import dataclass

import numpy as np

from ..series import Floats

# By then the weather and a busy spell have faded, and only the weekdays are left.
SHIFTED_DAYS = 21
# A home that looks empty is taken to stay so for this much of today, and no longer.
_STAYS_EMPTY = 0.6


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Shifts:
    """Days count from the forecast's own."""

    # By row and day of the week ahead, and then by clock hour: factors that keep the day's total.
    weekly: Floats
    hours: Floats
    # By row and day.
    weather: Floats
    spell: Floats
    # By day: the degrees by which it is warmer than lately.
    warmth: Floats
    # By row: the least that a day at home has used, and what one uses in an empty home.
    least: Floats
    away: Floats
    # The days that the weather forecast covers, and by row the deviation in kWh that it adds after.
    foreseen_days: int
    weather_spread: Floats
    # The home looked empty until last night, and nobody has said for how long.
    looks_empty: bool = False

    @classmethod
    def none(cls, rows: int) -> Shifts:
        """Return the shifts of days that are all alike."""
        return cls(
            weekly=np.zeros((rows, 7)),
            hours=np.ones((rows, 7, 24)),
            weather=np.zeros((rows, 1)),
            spell=np.zeros((rows, 1)),
            warmth=np.zeros(1),
            least=np.ones(rows),
            away=np.ones(rows),
            foreseen_days=0,
            weather_spread=np.zeros(rows),
        )

    def parts(self, first: int, days: int) -> tuple[Floats, Floats, Floats]:
        """Return by row and day the factors for the weekday, with the weather too, and in all."""
        ahead = np.arange(first, first + days)
        weekday = 1 + self.weekly[:, ahead % 7]
        least = np.minimum(self.least[:, None], weekday)
        weather = weekday + self.faded(self.weather, first, days)
        at_home = weather + self.faded(self.spell, first, days)
        return weekday, np.maximum(weather, least), np.maximum(at_home, least)

    def when_away(self, first: int, days: int) -> Floats:
        """Return the factors of an empty home. Heating may be left on, so a rise counts in full."""
        rise: Floats = np.maximum(self.faded(self.weather, first, days), 0.0)
        return self.away[:, None] + rise

    def unsure_saving(self, first: int, at_home: Floats) -> Floats:
        """Return the share of each row's first day that a home which looks empty may save."""
        stays = _STAYS_EMPTY if self.looks_empty and first == 0 else 0.0
        saving: Floats = stays * np.maximum(at_home - self.away, 0.0)
        return saving

    @staticmethod
    def faded(by_day: Floats, first: int, days: int) -> Floats:
        """Return some days of what lasts only so long."""
        result = np.zeros((*by_day.shape[:-1], days))
        known = by_day[..., first : first + days]
        result[..., : known.shape[-1]] = known
        return result
