"""The estimate in money: what the whole home needs, and which part of it no meter counts."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from ..forecast import Needs
from ..series import Floats
from .whole_home import Basis, WholeHome

# With less evidence than this, the answer is marked as early.
_SETTLED_DAYS = 2.9


@dataclass(frozen=True, slots=True)
class Coverage:
    """What the meters see."""

    # The house meter is counting, if perhaps late.
    house: bool
    # Sources that will never report what is used now.
    blind: frozenset[str]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Estimate:
    """The one estimate, from which the balance, the plan and the outlook all start."""

    day: date
    made_at: float
    coverage: Coverage
    home: WholeHome
    needs: Needs
    # Each day's fixed charges, for the horizon and beyond.
    charges: Floats
    # By row: the share of its use that is taken off the balance by estimate.
    charged: Floats
    # For each row that no meter follows: its cost by day and clock hour.
    unmetered: Mapping[int, Floats]
    # The share of the doubt that only a reading of the balance, or a late meter, clears up.
    unread_share: float

    @property
    def daily(self) -> float:
        """Return what the whole home's energy usually costs in a day."""
        return float(np.dot(self.needs.kwh, self.needs.price))

    @property
    def is_learnt(self) -> bool:
        """Tell whether meters or readings have shown the whole home's use."""
        return self.home.accounted and self.home.basis in (Basis.READINGS, Basis.METER)

    @property
    def is_early(self) -> bool:
        """Tell whether it rests on a guess, or on only a day or two."""
        return self.home.evidence_days < _SETTLED_DAYS
