"""The `published` strategy: the paper's Algorithms 1 and 2, on what fixed needs leave."""

from datetime import date

import numpy as np

from .. import afg
from ..days import SLOTS
from ..forecast import Needs
from ..series import Floats
from .day_plan import Plan


def plan_published(day: date, needs: Needs, priorities: Floats, funds: float) -> Plan:
    """Plan a day as the paper does."""
    essential = needs.fixed[:-1]
    cost = np.where(essential[:, None], 0.0, needs.cost[:-1])
    # Equal days must tie, so that today comes first. Today's cost is added up in another order.
    cost = np.where(np.isclose(cost, cost[:, :1], rtol=1e-12, atol=0), cost[:, :1], cost)
    credit = funds - float(needs.cost[needs.fixed].sum() + needs.charges.sum())
    weights = afg.priority_weights(priorities.astype(np.int64))
    shares = afg.enable_shares(cost, weights, credit)
    allowance = float(afg.recharges(cost, shares)[0])
    thresholds = afg.thresholds(cost, shares)[:, 0]

    # The paper bars what has no forecast. In a home that would be a heater on the first cold
    # day, so it may have what better priorities do not need.
    total = cost.sum(axis=1)
    for row in np.flatnonzero(cost[:, 0] == 0):
        thresholds[row] = allowance - credit + total[priorities < priorities[row]].sum()
    shares[essential] = 1.0
    return Plan(
        day=day,
        needs=needs,
        funds=funds,
        allowance=allowance,
        shares=shares,
        thresholds=np.broadcast_to(thresholds, (SLOTS, len(thresholds))),
        margin=np.zeros(SLOTS),
        rank=np.argsort(np.argsort(total / weights, kind="stable")),
        rationed_only=True,
    )
