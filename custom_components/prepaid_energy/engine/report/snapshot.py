"""Work out the snapshot of a state, in one place."""

from dataclasses import replace

import numpy as np

from .. import afg
from ..days import HOUR, day_end
from ..settings import Settings
from ..state import State
from ..steps import can_ration, is_doubtful, spent_today, usable_credit
from .appliances import describe_appliance, with_plan
from .figures import Snapshot, Status
from .outlook import Outlook

_FRESH = HOUR


def take_snapshot(settings: Settings, state: State) -> Snapshot:
    """Describe a state."""
    wallet, anchor = state.wallet, state.wallet.anchor
    plan = state.current_plan
    empty = anchor is not None and usable_credit(settings, state) <= 0
    snapshot = Snapshot(
        now=state.now,
        today=state.today,
        mode=state.mode,
        status=Status.EMPTY if empty else Status.LEARNING,
        balance=float(wallet.ledger.balance) if anchor else None,
        balance_source=anchor.source if anchor else None,
        balance_as_of=anchor.at if anchor else None,
        estimated=anchor is not None
        and (wallet.charged != anchor.charged or state.now - anchor.at > _FRESH),
        doubtful=is_doubtful(state),
        unseen=max(wallet.unseen.latest, 0.0),
        spent_today=spent_today(settings, state, plan),
        next_top_up=wallet.due.day,
        following_top_up=wallet.due.following(settings.every),
        question=wallet.due.question(state.today),
        plan_ends=day_end(wallet.due.last_planned_day(state.today), settings.zone),
        last_top_up=wallet.last_top_up,
        away_until=away if (away := state.diary.away_until) and away >= state.today else None,
        topped_up_at=wallet.top_ups[-1].at if wallet.top_ups else None,
        appliances={a.id: describe_appliance(settings, state, a) for a in settings.appliances},
    )
    if plan is None or not can_ration(settings, state):
        return snapshot
    return _with_plan(snapshot, Outlook.of(settings, state, plan))


def _with_plan(snapshot: Snapshot, outlook: Outlook) -> Snapshot:
    settings, plan = outlook.settings, outlook.plan
    usual, bare = outlook.usual(), outlook.bare()
    needed = outlook.missing(usual, with_margin=True)
    shortfall = outlook.missing(bare, with_margin=False)
    if snapshot.status is Status.EMPTY:
        status = Status.EMPTY
    elif shortfall:
        status = Status.AT_RISK
    elif needed or outlook.state.rationing.pauses:
        status = Status.RATIONING
    elif _outruns_the_known(snapshot, outlook):
        status = Status.LEARNING
    else:
        status = Status.COMFORTABLE
    # The plan looks from midnight; a thrifty morning can leave enough for everything.
    shares = np.ones_like(plan.shares) if status is Status.COMFORTABLE else plan.shares
    service = 1.0
    if settings.appliances:
        weights = afg.priority_weights([appliance.priority for appliance in settings.appliances])
        service = afg.service_factor(plan.needs.cost[:-1], weights, shares)
    virtual_wallet = plan.allowance - snapshot.spent_today
    return replace(
        snapshot,
        status=status,
        unreported=usable_credit(settings, outlook.state) - outlook.credit,
        virtual_wallet=virtual_wallet,
        daily_allowance=plan.allowance,
        runs_out=outlook.runs_out(usual),
        top_up_needed=needed,
        service_factor=100 * service,
        shortfall=shortfall,
        lasts_until=outlook.runs_out(bare) if shortfall else None,
        appliances=with_plan(
            snapshot.appliances, outlook, shares, virtual_wallet, enough=not needed
        ),
        influences=plan.needs.influences,
        outlook=outlook,
    )


def _outruns_the_known(snapshot: Snapshot, outlook: Outlook) -> bool:
    """Tell whether use that has no forecast yet is going too fast for the credit to last."""
    forecast, plan = outlook.state.forecast, outlook.plan
    if forecast is None or not outlook.settings.grid or forecast.known[-1]:
        return False
    too_fast = snapshot.spent_today * plan.needs.days > plan.funds
    return too_fast and snapshot.spent_today > plan.allowance
