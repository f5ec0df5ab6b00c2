"""How much credit to keep in hand, beyond what is expected, against a forecast that is wrong."""

from dataclasses import dataclass

import numpy as np

from ..days import SLOTS, SLOTS_PER_HOUR
from ..forecast import Needs
from ..series import Floats

# The full margin, in standard deviations of what the fixed loads have still to use.
FULL_DEVIATIONS = 4.0
# The deviations asked of an appliance for each one that pausing it could make up, by its weight.
DEVIATIONS_PER_STAKE = 2.0
# An appliance that would be asked for fewer than this is spared: a pause would change nothing.
_SPARED_DEVIATIONS = 0.8
# The share of a day's variance that lasts, as when the weather turns or a guest stays.
_LASTING = 0.07
# Not even the steadiest history proves that a day cannot be this far out.
_LEAST_SPREAD = 0.05
_AHEAD_DEVIATIONS = 0.5
# However erratic the home, its margin stays under this share of its usual use.
_LARGEST_SHARE = 0.75
_SHORTEST_DAYS = 3.0
# A quarter of an hour can be busier than the busiest hour.
_PEAK_FACTOR = 1.25
# What any appliance might draw from a socket, whatever its history says.
_SURPRISE_KW = 3.0
_SURPRISE_SHARE = 1 / 8


@dataclass(frozen=True, slots=True, eq=False)
class Margins:
    """A day's margins, in money. Arrays end in one column for each slot."""

    # The standard deviation of the fixed loads' day, and what the whole house usually costs.
    fixed_spread: float
    usual_day: float
    # What may be drawn before a pause takes effect: by the house as it has been, and at the least.
    step: float
    least: Floats
    days_left: Floats

    @classmethod
    def of(cls, needs: Needs) -> Margins:
        """Size the margins for a home's needs."""
        daily = needs.kwh * needs.price
        spread = float(np.linalg.norm(needs.spread[needs.fixed]))
        usual_day = float(daily.sum())
        days_left = needs.days - np.arange(1, SLOTS + 1) / SLOTS
        surprise = _SURPRISE_KW / SLOTS_PER_HOUR * float(needs.prices[0].max())
        return cls(
            fixed_spread=max(spread, _LEAST_SPREAD * float(daily[needs.fixed].sum())),
            usual_day=usual_day,
            step=_PEAK_FACTOR * needs.peak,
            least=np.minimum(surprise, _SURPRISE_SHARE * usual_day * days_left),
            days_left=days_left,
        )

    def doubt_for(self, daily_cost_per_weight: Floats) -> Floats:
        """Return how much of the full doubt appliances must respect; poor value respects more."""
        asked = (
            DEVIATIONS_PER_STAKE * daily_cost_per_weight - _SPARED_DEVIATIONS * self.fixed_spread
        )
        return np.clip(asked, 0.0, self.full_doubt)

    @property
    def full_doubt(self) -> float:
        """Return how far above the forecast one day of the fixed loads is allowed for."""
        return FULL_DEVIATIONS * self.fixed_spread

    def by_slot(self, doubt: Floats | float, variance_ahead: Floats | float) -> Floats:
        """Return the margins for a day's doubt and the daily variance of the appliances ahead."""
        days = self.days_left
        margin = np.multiply.outer(doubt, np.sqrt(days + _LASTING * days**2))
        margin += _AHEAD_DEVIATIONS * np.sqrt(np.multiply.outer(variance_ahead, days))
        largest = _LARGEST_SHARE * self.usual_day * np.maximum(days, _SHORTEST_DAYS)
        result: Floats = self.step + np.minimum(margin, largest)
        return result
