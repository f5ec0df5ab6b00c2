"""A day's plan: the virtual wallet, and a threshold for each appliance."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from ..forecast import Needs
from ..series import Floats
from .claims import Claims

# For each appliance: in how many days it is next served, and with what share of that day.
type NextServed = tuple[NDArray[np.int64], Floats]


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Plan:
    """Arrays have one row or column for each appliance, in the settings' order."""

    day: date
    claims: Claims
    # The day's opening balance, plus its top-ups and corrections.
    funds: float
    allowance: float
    # By appliance and day: the share of its demand that the plan pays for.
    shares: Floats
    # By slot and appliance.
    thresholds: Floats
    # By appliance and slot: whether its ration may be used then.
    open_slots: NDArray[np.bool_]
    # By appliance and slot: what it is expected to cost, beyond what it would if paused.
    planned: Floats
    # By slot: what is expected to drain the virtual wallet, all told.
    drain: Floats
    # By slot: what must be in hand, beyond all expected demand, for nothing to be paused.
    margin: Floats
    # Each appliance's place in the queue for money, from 0.
    rank: NDArray[np.int64]
    # From the credit at midnight, and who will have had nothing today, to the days after.
    next_served: Callable[[float, NDArray[np.bool_]], NextServed]
    # Only the rationed appliances fill and drain the virtual wallet, as in the paper.
    rationed_only: bool = False

    @property
    def needs(self) -> Needs:
        """Return what the plan was made for."""
        return self.claims.needs

    @property
    def unavoidable(self) -> Floats:
        """Return the share of each row's use that goes on with everything paused."""
        return self.claims.unavoidable

    @property
    def paid_shares(self) -> Floats:
        """Return, by row and day, the share of the usual cost that is spent under the plan."""
        return self.claims.paid(self.shares)
