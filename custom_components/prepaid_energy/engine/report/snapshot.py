"""Everything that entities, switches, messages and the card show, worked out in one place."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

import numpy as np

from .. import afg
from ..days import HOUR, clock_hours, day_end, slot_of
from ..plan import Plan
from ..schedule import Question
from ..series import Floats
from ..settings import Appliance, Mode, Settings
from ..state import Reason, State
from ..steps import can_ration, is_doubtful, is_running, spent_today, usable_credit
from ..wallet import Source, TopUp
from .outlook import Outlook

_FRESH = HOUR


class Status(StrEnum):
    """Whether the credit lasts."""

    LEARNING = "learning"
    COMFORTABLE = "comfortable"
    RATIONING = "rationing"
    AT_RISK = "at_risk"
    EMPTY = "empty"


@dataclass(frozen=True, slots=True, kw_only=True)
class ApplianceSnapshot:
    """One appliance. What depends on a plan is None while learning."""

    id: str
    priority: int
    essential: bool
    finish_cycle: bool
    reason: Reason
    paused_since: float | None
    until: float | None
    running: bool
    used_today_kwh: float
    spent_today: float
    threshold: float | None = None
    left: float | None = None
    planned_share: float | None = None
    forecast_kwh: float | None = None
    forecast_cost: float | None = None
    hourly_cost: float | None = None
    cycle_cost: float | None = None
    outranked_by_cheaper: bool = False
    gives_way: tuple[str, ...] = ()

    @property
    def allowed(self) -> bool:
        """Tell whether it may run."""
        return self.reason is not Reason.BELOW_THRESHOLD


@dataclass(frozen=True, slots=True, kw_only=True)
class Snapshot:
    """One wallet at one moment. What depends on a plan is None while learning."""

    now: float
    today: date
    mode: Mode
    status: Status
    balance: float | None
    balance_source: Source | None
    balance_as_of: float | None
    estimated: bool
    doubtful: bool
    unseen: float
    spent_today: float
    next_top_up: date
    following_top_up: date | None
    question: Question | None
    plan_ends: float
    last_top_up: TopUp | None
    topped_up_at: float | None
    appliances: Mapping[str, ApplianceSnapshot]
    unreported: float = 0.0
    virtual_wallet: float | None = None
    daily_allowance: float | None = None
    runs_out: float | None = None
    top_up_needed: float | None = None
    service_factor: float | None = None
    shortfall: float = 0.0
    lasts_until: float | None = None
    outlook: Outlook | None = field(default=None, compare=False, repr=False)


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
        topped_up_at=wallet.top_ups[-1].at if wallet.top_ups else None,
        appliances={a.id: _appliance(settings, state, a) for a in settings.appliances},
    )
    if plan is None or not can_ration(settings, state):
        return snapshot
    return _with_plan(snapshot, Outlook.of(settings, state, plan))


def _appliance(settings: Settings, state: State, appliance: Appliance) -> ApplianceSnapshot:
    rationing = state.rationing
    reason = rationing.reasons.get(appliance.id, Reason.LEARNING)
    pause, exemption = rationing.pauses.get(appliance.id), rationing.exemptions.get(appliance.id)
    until = exemption.until if exemption and exemption.reason is reason else None
    kwh, cost = state.wallet.ledger.today.used_by(appliance.id)
    return ApplianceSnapshot(
        id=appliance.id,
        priority=appliance.priority,
        essential=appliance.essential,
        finish_cycle=appliance.finish_cycle,
        reason=reason,
        paused_since=pause.since if pause else None,
        until=day_end(state.today, settings.zone) if pause else until,
        running=is_running(state, appliance.id),
        used_today_kwh=kwh,
        spent_today=cost,
    )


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
        appliances=_appliances_with_plan(snapshot, outlook, shares, virtual_wallet),
        outlook=outlook,
    )


def _outruns_the_known(snapshot: Snapshot, outlook: Outlook) -> bool:
    """Tell whether use that has no forecast yet is going too fast for the credit to last."""
    forecast, plan = outlook.state.forecast, outlook.plan
    if forecast is None or not outlook.settings.grid or forecast.known[-1]:
        return False
    too_fast = snapshot.spent_today * plan.needs.days > plan.funds
    return too_fast and snapshot.spent_today > plan.allowance


def _appliances_with_plan(
    snapshot: Snapshot, outlook: Outlook, shares: Floats, virtual_wallet: float
) -> dict[str, ApplianceSnapshot]:
    settings, state, plan = outlook.settings, outlook.state, outlook.plan
    needs, forecast = plan.needs, state.forecast
    result = dict(snapshot.appliances)
    if forecast is None:
        return result
    thresholds = plan.thresholds[slot_of(state.now, settings.zone)]
    price_now = needs.prices[0, int(clock_hours(state.now, settings.zone))]
    outranked = _outranked(settings, plan, shares)
    last_served = [] if snapshot.top_up_needed == 0 else _last_served(settings, plan, shares)
    for row, appliance in enumerate(settings.appliances):
        if not forecast.known[row]:
            continue
        threshold = 0.0 if appliance.essential else float(thresholds[row])
        before = result[appliance.id]
        left = None if appliance.essential else max(virtual_wallet - threshold, 0.0)
        idle = needs.cost[row, 0] == 0
        result[appliance.id] = replace(
            before,
            threshold=threshold,
            left=left if before.allowed else 0.0,
            planned_share=100.0 * (before.allowed if idle else float(shares[row, 0])),
            forecast_kwh=float(needs.kwh[row]),
            forecast_cost=float(needs.cost[row, 0]),
            hourly_cost=float(forecast.running[row] * price_now),
            cycle_cost=float(forecast.cycle[row] * needs.price[row]),
            outranked_by_cheaper=bool(outranked[row]),
            gives_way=tuple(name for name in last_served if name != appliance.id)[:1],
        )
    return result


def _served(plan: Plan, shares: Floats) -> Floats:
    """Return the money that the plan gives each appliance that can be paused."""
    served: Floats = (plan.needs.cost[:-1] * shares).sum(axis=1) * ~plan.needs.fixed[:-1]
    return served


def _last_served(settings: Settings, plan: Plan, shares: Floats) -> list[str]:
    """Return the two appliances that are first to lose out when money goes elsewhere."""
    rows = np.flatnonzero(_served(plan, shares) > 0)
    return [settings.appliances[row].id for row in rows[np.argsort(-plan.rank[rows])][:2]]


def _outranked(settings: Settings, plan: Plan, shares: Floats) -> list[bool]:
    """Tell which appliances go short while one of lower priority is served ahead of them."""
    priority = np.array([appliance.priority for appliance in settings.appliances])
    order = np.argsort(plan.rank)
    lowest_ahead = np.empty_like(priority)
    served = np.where(_served(plan, shares) > 0, priority, 0)
    lowest_ahead[order] = np.maximum.accumulate(served[order])
    short = (shares[:, 0] < 1) & (plan.needs.cost[:-1, 0] > 0)
    return [bool(flag) for flag in short & (lowest_ahead > priority)]
