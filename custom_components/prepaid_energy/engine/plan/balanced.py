"""The `balanced` and `strict` strategies: AFG's ranking, with a floor under each appliance.

An appliance may run while the balance covers what the fixed loads and all better-ranked
appliances still need until the top-up, plus a margin that is larger the poorer its value.
"""

from datetime import date
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..days import SLOTS
from ..series import Floats
from .claims import Claims
from .day_plan import NextServed, Plan
from .floors import Floors, Queue, share_of
from .margins import Margins

# An appliance on short rations may borrow this many of its own deviations from its later days.
_BORROWED_DEVIATIONS = 1.5
# And this many of the fixed loads' by the day's end, so that later days pay for a busy morning.
_BUSY_DEVIATIONS = 3.0
# A turn is this share of a usual day, with room for the fixed loads to be a little busy.
_TURN_SHARE = 1 / 3
_TURN_DEVIATIONS = 0.5
# Inside the full margin, nothing may run once a day has cost this much.
_BUSIEST_DAYS = 1.5
_BUSIEST_DEVIATIONS = 2.0


def plan_balanced(day: date, claims: Claims, funds: float, cover: float, *, strict: bool) -> Plan:
    """Plan a day. `cover` stands in for the margin; `strict` ranks by priority, with no turns."""
    needs, margins = claims.needs, Margins.of(claims, cover)
    queue = Queue.of(claims, margins, strict=strict)
    # Columns are slot boundaries. A slot's floor is that of its end.
    days_left = needs.days - np.maximum(np.arange(SLOTS + 1), 1) / SLOTS
    to_come = needs.left_today + needs.cost[:, 1:].sum(axis=1, keepdims=True)
    floors = queue.floors(to_come, float(needs.charges[1:].sum()), days_left)
    spare = funds - needs.charges[0] - floors.fixed[0]
    rationed = claims.avoidable > 0
    share = np.where(rationed, share_of(floors.own[:, 0], spare - floors.reserve[:, 0]), 1.0)
    shares = np.repeat(share[:, None], needs.days, axis=1)
    waiting = claims.went_without & rationed & (not strict)
    turn = share_of(floors.own[:, 0] - floors.own[:, -1], spare - floors.turn_reserve[:, 0])
    shares[:, 0] = np.maximum(share, np.minimum(turn, _TURN_SHARE) * waiting)

    planned, for_later, open_slots = _pace(claims, floors, shares[:, 0])
    reserve = floors.reserve[:, 1:] + _held_back(claims, floors, margins, share, for_later)
    if waiting.any():
        reserve[waiting] = np.minimum(reserve, _turns(floors, margins, spare, for_later))[waiting]
    # Outside its hours, an appliance runs only if the credit covers all that it still needs.
    reserve = np.where(open_slots, reserve, (floors.reserve + floors.own)[:, 1:])
    days_left = days_left[1:]
    floor = floors.fixed[1:] + np.maximum(
        reserve, _runaway(claims, floors, margins, spare, days_left)
    )

    today = float(claims.paid(shares)[:, 0] @ needs.cost[:, 0] + needs.charges[0])
    allowance = min(today, max(funds, 0.0))
    full = margins.at(days_left, margins.full_doubt, claims.daily.sum())
    return Plan(
        day=day,
        claims=claims,
        funds=funds,
        allowance=allowance,
        shares=shares,
        thresholds=floor.T - (funds - allowance),
        open_slots=open_slots,
        planned=planned,
        drain=planned.sum(axis=0) - np.diff(floors.fixed),
        margin=np.maximum(full, margins.least(days_left)),
        rank=queue.rank,
        next_served=partial(_next_served, queue, strict=strict),
    )


def _pace(
    claims: Claims, floors: Floors, share: Floats
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Return, by appliance and slot: planned cost, share kept for later, and whether it may run."""
    planned = floors.own[:, :-1] - floors.own[:, 1:]
    for_later, open_slots = np.zeros(planned.shape), np.ones(planned.shape, dtype=np.bool_)
    for row in np.flatnonzero((share < 1) & (floors.own[:, 0] > 0)).tolist():
        parts = claims.parts[row]
        timetable = parts.timetable(planned[row], share[row]) if share[row] else np.zeros(SLOTS)
        planned[row] *= timetable
        for_later[row] = parts.kept_for_later(planned[row])
        open_slots[row] = parts.open_slots(timetable, timed=claims.timed[row])
    return planned, for_later, open_slots


def _held_back(
    claims: Claims, floors: Floors, margins: Margins, share: Floats, for_later: Floats
) -> Floats:
    """Return what a short appliance keeps for its later days, and for today's later parts."""
    held = np.zeros(for_later.shape)
    for row in np.flatnonzero((share > 0) & (share < 1)).tolist():
        total, later = floors.own[row, 0], floors.own[row, -1]
        busy = _BUSY_DEVIATIONS * margins.fixed_spread * claims.parts[row].began / SLOTS
        borrowed = _BORROWED_DEVIATIONS * claims.needs.spread[row] * claims.avoidable[row]
        kept = np.maximum(later - borrowed - busy, 0.0)
        held[row] = share[row] * (kept + (total - later) * for_later[row])
    return held


def _turns(floors: Floors, margins: Margins, spare: float, for_later: Floats) -> Floats:
    """Return the reserves that give appliances part of a day out of order."""
    today = floors.own[:, :1] - floors.own[:, -1:]
    turn = (_TURN_SHARE * today + _TURN_DEVIATIONS * margins.fixed_spread) * (1 - for_later)
    spent_ahead = floors.ahead[:, :1] - floors.ahead[:, 1:]
    reserve: Floats = np.maximum(spare - spent_ahead - turn, floors.turn_reserve[:, 1:])
    return reserve


def _runaway(
    claims: Claims, floors: Floors, margins: Margins, spare: float, days_left: Floats
) -> Floats:
    """Keep an appliance that was spared for being cheap from taking the margin in one day."""
    expected = max(margins.usual_day, float(claims.needs.cost[:, 0].sum()))
    busiest = _BUSIEST_DAYS * expected + _BUSIEST_DEVIATIONS * margins.fixed_spread
    usual = floors.fixed[0] - floors.fixed[1:]
    reserve: Floats = np.minimum(margins.at(days_left, margins.full_doubt), spare + usual - busiest)
    return reserve


def _next_served(
    queue: Queue, credit: float, went_without: NDArray[np.bool_], *, strict: bool
) -> NextServed:
    """Plan each later day in outline, as its own plan will if the forecast holds."""
    claims, needs = queue.claims, queue.claims.needs
    to_come = np.cumsum(needs.cost[:, ::-1], axis=1)[:, ::-1]
    charges = np.cumsum(needs.charges[::-1])[::-1]
    floors = queue.floors(to_come, charges, needs.days - np.arange(needs.days) - 1 / SLOTS)
    cost = needs.cost[:-1] * claims.avoidable[:, None]
    has_turns = ~claims.timed & (not strict)
    first, first_share = np.full(len(cost), needs.days), np.zeros(len(cost))
    spare = credit - floors.fixed[min(1, needs.days - 1)]
    for day in range(1, needs.days):
        money = spare - floors.reserve[:, day]
        turn_money = np.where(went_without & has_turns, spare - floors.turn_reserve[:, day], -1.0)
        turn = np.minimum(share_of(cost[:, day], turn_money), _TURN_SHARE)
        share = np.maximum(share_of(floors.own[:, day], money), turn)
        went_without = np.maximum(money, turn_money) < 0
        served = ~went_without & (first == needs.days)
        first[served], first_share[served] = day, share[served]
        if (first < needs.days).all():
            break
        spare -= share @ cost[:, day]
    return first, first_share
