"""The `balanced` and `strict` strategies: AFG's ranking, with a floor under each appliance.

An appliance may run while the balance covers what the fixed loads and all better-ranked
appliances still need until the top-up, plus a margin that is larger the poorer its value.
"""

from datetime import date

import numpy as np
from numpy.typing import NDArray

from .. import afg
from ..forecast import Needs
from ..series import Floats
from .day_plan import Plan
from .margins import Margins

# An appliance on short rations may borrow this many of its own deviations from its later days.
_BORROWED_DEVIATIONS = 1.0
# A turn is this share of a usual day, with room for the fixed loads to be a little busy.
_TURN_SHARE = 1 / 3
_TURN_DEVIATIONS = 0.5
# The share of the better-ranked appliances' need that a turn may not touch.
_KEPT_FROM_TURNS = 2 / 3
# Inside the full margin, nothing may run once a day has cost this much.
_BUSIEST_DAYS = 1.5
_BUSIEST_DEVIATIONS = 2.0


def plan_balanced(
    day: date,
    needs: Needs,
    priorities: Floats,
    funds: float,
    went_without: NDArray[np.bool_],
    *,
    strict: bool,
) -> Plan:
    """Plan a day. `strict` ranks by priority alone, and gives no turns out of that order."""
    rationed = ~needs.fixed[:-1]
    # By row and slot boundary: what is still to come until the top-up.
    to_come = needs.left_today + needs.cost[:, 1:].sum(axis=1, keepdims=True)
    fixed = to_come[needs.fixed].sum(axis=0) + needs.charges[1:].sum()
    own = to_come[:-1] * rationed[:, None]
    total, later = own[:, 0], own[:, -1]
    variance = needs.spread[:-1] ** 2 * rationed
    margins = Margins.of(needs)

    order = np.lexsort((total, priorities if strict else total * priorities))
    rank = np.argsort(order)
    daily = (needs.kwh * needs.price)[:-1] * rationed
    doubt = margins.doubt_for(daily / afg.priority_weights(priorities.astype(np.int64)))
    doubt = np.maximum.accumulate(doubt[order])[rank]
    # With no forecast there is no cost to rank by, so such an appliance queues by priority.
    unforeseen = total == 0
    ahead = np.where(unforeseen[:, None], _sum_ahead(own, priorities), _sum_ahead(own, rank))
    margin = margins.by_slot(
        doubt, np.where(unforeseen, _sum_ahead(variance, priorities), _sum_ahead(variance, rank))
    )

    spare = funds - needs.charges[0] - fixed[0]
    share = _share_of(total, spare - np.maximum(ahead[:, 0] + margin[:, 0], margins.least[0]))
    borrowed = _BORROWED_DEVIATIONS * needs.spread[:-1]
    held_back = np.where(share < 1, share * np.maximum(later - borrowed, 0.0), 0.0)
    # By appliance and slot: the floor, less what the fixed loads need.
    reserve = np.maximum(ahead[:, 1:] + margin, margins.least) + held_back[:, None]
    shares = np.repeat(np.where(rationed, share, 1.0)[:, None], needs.days, axis=1)

    if not strict and (waiting := went_without & rationed).any():
        turn_reserve, turn_share = _turns(ahead[waiting], (total - later)[waiting], spare, margins)
        reserve[waiting] = np.minimum(reserve[waiting], turn_reserve)
        shares[waiting, 0] = np.maximum(share[waiting], turn_share)

    floors = np.maximum(fixed[1:] + reserve, _runaway_floor(fixed, spare, margins))
    today = float(shares[:, 0] @ needs.cost[:-1, 0] + needs.cost[-1, 0] + needs.charges[0])
    allowance = min(today, max(funds, 0.0))
    return Plan(
        day=day,
        needs=needs,
        funds=funds,
        allowance=allowance,
        shares=shares,
        thresholds=floors.T - (funds - allowance),
        margin=np.maximum(margins.by_slot(margins.full_doubt, variance.sum()), margins.least),
        rank=rank,
    )


def _sum_ahead(values: Floats, places: Floats | NDArray[np.int64]) -> Floats:
    """For each row, add up the rows that have a strictly earlier place."""
    order = np.argsort(places)
    sums = np.zeros((len(values) + 1, *values.shape[1:]))
    np.cumsum(values[order], axis=0, out=sums[1:])
    return sums[np.searchsorted(places[order], places)]


def _share_of(need: Floats, money: Floats) -> Floats:
    """Return the share of each need that its money pays for."""
    share = np.divide(money, need, out=np.zeros_like(need), where=need > 0)
    return np.clip(share, 0.0, 1.0)


def _turns(ahead: Floats, today: Floats, spare: float, margins: Margins) -> tuple[Floats, Floats]:
    """Return the reserves, and today's shares, that give appliances part of a day out of order."""
    kept = np.maximum(margins.step + _KEPT_FROM_TURNS * ahead[:, 1:], margins.least)
    turn = _TURN_SHARE * today + _TURN_DEVIATIONS * margins.fixed_spread
    spent_ahead = ahead[:, :1] - ahead[:, 1:]
    reserve = np.maximum(spare - spent_ahead - turn[:, None], kept)
    return reserve, np.minimum(_share_of(today, spare - kept[:, 0]), _TURN_SHARE)


def _runaway_floor(fixed: Floats, spare: float, margins: Margins) -> Floats:
    """Keep an appliance that was spared for being cheap from taking the margin in one day."""
    busiest = _BUSIEST_DAYS * margins.usual_day + _BUSIEST_DEVIATIONS * margins.fixed_spread
    full = fixed[1:] + margins.by_slot(margins.full_doubt, 0.0)
    floor: Floats = np.minimum(full, fixed[0] + spare - busiest)
    return floor
