"""The average forecast greedy (AFG) model of Marathe and Roald, arXiv 2408.14703.

`cost` is what a whole day's demand costs, shaped (loads, days). A share is the
paper's enable duration over 24 hours.
"""

import sys
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

# The paper's epsilon: how far above the recharge a disabled load's threshold sits.
OUT_OF_REACH = 1e-4


def priority_weights(
    priorities: Sequence[int] | NDArray[np.integer],
) -> NDArray[np.float64]:
    """Return weights proportional to 1/priority that add up to 1."""
    weights = 1 / np.asarray(priorities, dtype=np.float64)
    weights /= weights.sum()
    return weights


def enable_shares(
    cost: NDArray[np.float64], weights: NDArray[np.float64], credit: float
) -> NDArray[np.float64]:
    """Return the share of each day that each load is enabled (Algorithm 1).

    Whole days are bought in order of value for money, and the first that does not
    fit gets the rest. Ties go to the earlier load, then to the earlier day.
    """
    if credit <= 0:
        return np.zeros(cost.shape)
    # Held back so that no order of adding up the plan can round to above the credit.
    budget = credit * (1 - (cost.size + 2) * sys.float_info.epsilon)
    demanded: NDArray[np.bool_] = cost != 0
    cost_per_value = (cost * (demanded.sum(axis=1) / weights)[:, None]).ravel()
    flat_cost = cost.ravel()
    # A stable sort is several times slower, and only ties at the margin matter.
    order = cost_per_value.argsort()
    spent = flat_cost[order].cumsum()
    bought = spent.searchsorted(budget, "right")
    if bought == cost.size:
        return demanded.astype(np.float64)

    margin = cost_per_value[order[bought]]
    better = cost_per_value < margin
    shares: NDArray[np.float64] = (better & demanded.ravel()).astype(np.float64)
    left = budget - flat_cost.dot(shares)
    for item in (cost_per_value == margin).nonzero()[0].tolist():
        if left <= 0:
            break
        shares[item] = min(left / flat_cost[item], 1.0)
        left -= flat_cost[item]
    return shares.reshape(cost.shape)


def recharges(cost: NDArray[np.float64], shares: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return what the virtual wallet is given at the start of each day."""
    daily: NDArray[np.float64] = (cost * shares).sum(axis=0)
    return daily


def thresholds(cost: NDArray[np.float64], shares: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the virtual balance below which each load is disabled (Algorithm 2)."""
    recharge = recharges(cost, shares)
    enabled_cost = (cost * (shares > 0)).sum(axis=0)
    return np.select(
        [shares == 0, shares == 1],
        [recharge + OUT_OF_REACH, 0.0],
        recharge - shares * enabled_cost,
    )


def service_factor(
    cost: NDArray[np.float64],
    weights: NDArray[np.float64],
    shares: NDArray[np.float64],
) -> float:
    """Return AFG's objective, from 0 to 1. A load never demanded counts as served."""
    demanded = cost != 0
    refused = ((1 - shares) * demanded).sum(axis=1)
    lost = weights @ (refused / np.maximum(demanded.sum(axis=1), 1))
    return max(1 - float(lost), 0.0)
