"""The `balanced` and `strict` strategies: AFG's ranking, with a floor under each appliance.

An appliance may run while the balance covers what the fixed loads and all better-ranked
appliances still need until the top-up, plus a margin.
"""

from datetime import date

import numpy as np

from . import afg
from .needs import Needs
from .plan import Plan
from .series import Floats

_FIXED_DEVIATIONS = 2.0
_RANKED_DEVIATIONS = 0.5
_LEVEL_ERROR = 0.05
_SPARE_DAYS = 0.5


def plan_balanced(
    day: date, needs: Needs, priorities: Floats, funds: float, *, strict: bool
) -> Plan:
    """Plan a day. `strict` ranks by priority alone instead of by weight for the cost."""
    rationed = ~needs.fixed[:-1]
    later = needs.cost[:, 1:].sum(axis=1)
    left = needs.left_today[:, 1:] + later[:, None]
    days_left = needs.days - np.arange(left.shape[1]) / left.shape[1]

    fixed_left = left[needs.fixed].sum(axis=0)
    deviation = np.sqrt(
        (needs.spread[needs.fixed] ** 2).sum() * days_left + (_LEVEL_ERROR * fixed_left) ** 2
    )
    fixed_day = float((needs.kwh * needs.price)[needs.fixed].sum())
    margin = _FIXED_DEVIATIONS * deviation + _SPARE_DAYS * fixed_day + needs.peak

    total = np.where(rationed, needs.cost[:-1].sum(axis=1), 0.0)
    order = np.lexsort((total, priorities if strict else total * priorities))
    credit = funds - float(needs.cost[needs.fixed].sum() + needs.charges.sum() + margin[0])
    # Weights that make AFG serve the appliances in that order.
    rank = np.argsort(order)
    share = afg.enable_shares(total[:, None], np.maximum(total, 1e-12) / (rank + 1), credit)[:, 0]

    ahead = (rank[None, :] < rank[:, None]) & rationed
    unforeseen = total == 0
    ahead[unforeseen] = (priorities[None, :] < priorities[unforeseen, None]) & rationed
    variance = np.where(rationed, needs.spread[:-1] ** 2, 0.0)
    floors = (
        (fixed_left + needs.charges[1:].sum() + margin)[:, None]
        + (ahead @ left[:-1]).T
        + _RANKED_DEVIATIONS * np.sqrt(np.outer(days_left, ahead @ variance))
        + np.where(share < 1, share * later[:-1], 0.0)
    )

    share[~rationed] = 1.0
    today = float(share @ needs.cost[:-1, 0] + needs.cost[-1, 0] + needs.charges[0])
    allowance = min(today, max(funds, 0.0))
    return Plan(
        day=day,
        needs=needs,
        funds=funds,
        allowance=allowance,
        shares=np.repeat(share[:, None], needs.days, axis=1),
        thresholds=floors - (funds - allowance),
        margin=margin + _RANKED_DEVIATIONS * np.sqrt(days_left * variance.sum()),
        rank=rank,
    )
