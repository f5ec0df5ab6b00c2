"""From the wallet to a plan, and from the plan to what is left today."""

import numpy as np
from numpy.typing import NDArray

from ..days import ONE_DAY, day_of, day_start
from ..forecast import Needs, Situation, price_needs
from ..plan import Plan, plan_balanced, plan_published
from ..settings import Settings, Strategy
from ..state import State
from .charging import month_kwh
from .late_use import unreported
from .readings import grid_heard_at

# Less than this share of a usual day is standby.
_NEXT_TO_NOTHING = 0.05


def make_plan(settings: Settings, state: State) -> Plan | None:
    """Plan today from its opening balance, so that planning again never makes allowance."""
    wallet, forecast, today = state.wallet, state.forecast, state.today
    if forecast is None:
        return None
    page = wallet.ledger.today
    heard_at = grid_heard_at(settings, state.meters, state.now)
    situation = Situation(
        now=state.now,
        days=(wallet.due.last_planned_day(today) - today).days + 1,
        started_at=state.started_at,
        charged_today=float(page.daily_charge + page.daily_debt),
        unseen_per_day=wallet.unseen.daily_rate(day_of(heard_at, settings.zone)),
        month_kwh=max(month_kwh(settings, state, wallet, today) - page.kwh, 0.0),
        price_log=state.price_log,
    )
    needs = price_needs(settings, forecast, situation)
    funds = usable_credit(settings, state) + float(page.spent)
    funds -= unreported(settings, state, needs)[0]
    priorities = np.array([appliance.priority for appliance in settings.appliances], dtype=float)
    if settings.strategy is Strategy.PUBLISHED:
        return plan_published(today, needs, priorities, funds)
    strict = settings.strategy is Strategy.STRICT
    went_without = _went_without(settings, state, needs)
    return plan_balanced(today, needs, priorities, funds, went_without, strict=strict)


def _went_without(settings: Settings, state: State, needs: Needs) -> NDArray[np.bool_]:
    """Tell which appliances ended yesterday paused, and are known to have used next to nothing."""
    rationing, past = state.rationing, state.wallet.ledger.past
    if not past or past[-1].day != state.today - ONE_DAY:
        return np.zeros(len(settings.appliances), dtype=np.bool_)
    midnight = day_start(state.today, settings.zone)
    paused = {name for name, pause in rationing.pauses.items() if pause.since < midnight}
    paused |= {span.appliance for span in rationing.withheld if span.start < midnight <= span.end}
    return np.array(
        [
            appliance.id in paused
            and appliance.source is not None
            and appliance.source not in state.meters.statistics
            and past[-1].used_by(appliance.id)[0] <= _NEXT_TO_NOTHING * usual
            for appliance, usual in zip(settings.appliances, needs.kwh[:-1].tolist(), strict=True)
        ],
        dtype=np.bool_,
    )


def can_ration(settings: Settings, state: State) -> bool:
    """Tell whether the balance, the price and some demand are known."""
    return (
        state.wallet.anchor is not None
        and settings.tariff.base_price(state.price_log) is not None
        and state.forecast is not None
        and bool(state.forecast.known.any())
    )


def usable_credit(settings: Settings, state: State) -> float:
    """Return the balance, with the emergency credit if the plan may use it."""
    tariff = settings.tariff
    emergency = tariff.emergency_credit if tariff.plan_emergency_credit else 0.0
    return float(state.wallet.ledger.balance) + emergency


def spent_today(settings: Settings, state: State, plan: Plan | None) -> float:
    """Return what has drained the virtual wallet."""
    page = state.wallet.ledger.today
    if plan is None:
        return float(page.spent)
    if not plan.rationed_only:
        return float(page.spent) + unreported(settings, state, plan.needs)[1]
    return sum(page.used_by(a.id)[1] for a in settings.appliances if not a.essential)
