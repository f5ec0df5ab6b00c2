"""What each appliance asks of the credit, and what is owed before any of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..forecast import Needs
from ..series import Floats
from .pacing import Parts


@dataclass(frozen=True, eq=False, kw_only=True)
class Claims:
    """Arrays have one row for each appliance, unless they say otherwise."""

    needs: Needs
    priorities: Floats
    # With everything else as a last row: the share of its use that no pause can save.
    unavoidable: Floats
    parts: tuple[Parts, ...]
    # No meter shows its use, so it is rationed by the clock.
    timed: NDArray[np.bool_]
    # It ended yesterday paused, having had next to nothing.
    went_without: NDArray[np.bool_]

    @cached_property
    def avoidable(self) -> Floats:
        """Return the share of each appliance's use that a pause saves."""
        return 1 - self.unavoidable[:-1]

    @property
    def daily(self) -> Floats:
        """Return what a day's pause usually saves."""
        return (self.needs.kwh * self.needs.price)[:-1] * self.avoidable

    def paid(self, shares: Floats) -> Floats:
        """Return, by row and day, the share of the cost that comes with a share of the demand."""
        paid = np.ones_like(self.needs.cost)
        paid[:-1] -= self.avoidable[:, None] * (1 - shares)
        return paid
