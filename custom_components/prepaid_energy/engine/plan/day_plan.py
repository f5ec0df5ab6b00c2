"""A day's plan: the virtual wallet, and a threshold for each appliance."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from ..forecast import Needs
from ..series import Floats


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Plan:
    """Arrays have one row or column for each appliance, in the settings' order."""

    day: date
    needs: Needs
    # The day's opening balance, plus its top-ups and corrections.
    funds: float
    allowance: float
    # By appliance and day: the share of its demand that the plan pays for.
    shares: Floats
    # By slot and appliance.
    thresholds: Floats
    # By slot: what must be in hand, beyond all expected demand, for nothing to be paused.
    margin: Floats
    # Each appliance's place in the queue for money, from 0.
    rank: NDArray[np.int64]
    # Only the rationed appliances fill and drain the virtual wallet, as in the paper.
    rationed_only: bool = False
