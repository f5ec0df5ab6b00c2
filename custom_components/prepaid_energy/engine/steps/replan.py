"""From the wallet to a plan, and from the plan to what is left today."""

from dataclasses import replace

from ..days import day_of
from ..forecast import Situation, price_needs
from ..plan import Plan
from ..settings import Settings
from ..state import State
from .charging import month_kwh
from .late_use import unreported
from .readings import grid_heard_at
from .sharing import share_out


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
        month_kwh=max(month_kwh(settings, state, wallet, today) - page.kwh, 0.0),
        price_log=state.price_log,
    )
    unseen = wallet.unseen.daily_rate(day_of(heard_at, settings.zone))
    unseen /= settings.tariff.base_price(state.price_log) or float("inf")
    if not settings.grid:
        unseen -= sum(a.daily_estimate or 0.0 for a in settings.appliances if not a.source)
    forecast = replace(forecast, profile=forecast.profile.copy())
    forecast.profile[-1] += max(unseen, 0.0) / 24
    needs = price_needs(settings, forecast, situation)
    funds = usable_credit(settings, state) + float(page.spent)
    funds -= unreported(settings, state, needs)[0]
    return share_out(settings, state, needs, funds)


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
