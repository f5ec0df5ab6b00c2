"""The one controller that both the home and the back-test drive."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from enum import Enum, auto

from . import events as ev
from .days import DAY, day_of, day_start
from .errors import RefusedError
from .schedule import Due, check_top_up_day
from .settings import Settings
from .state import Exemption, State
from .steps import advance, charge, is_behind, make_plan, measure, read_sensor, restart, review
from .tariff import log_price, varies_by_hour
from .wallet import Ledger, Page, TopUp, Wallet, record_top_up, type_balance, undo_top_up

LONGEST_BOOST = DAY


class _Then(Enum):
    """What an event means for the plan."""

    KEEP_PLAN = auto()
    REPLAN = auto()
    # Plan again and let the new plan lift pauses.
    START_AFRESH = auto()


type _Outcome = tuple[State, _Then, TopUp | None]


def open_wallet(settings: Settings, at: float, balance: Decimal | None, due: date) -> State:
    """Start a wallet. Its first day's fixed charge is already off the meter."""
    wallet = Wallet(Ledger(Page(day_of(at, settings.zone))), Due.on(due))
    if balance is not None:
        wallet = type_balance(settings, wallet, at, balance, 0.0)
    return State(now=at, started_at=at, wallet=wallet)


def step(
    settings: Settings, state: State, at: float, event: ev.Event
) -> tuple[State, list[ev.Decision]]:
    """Apply what happened at a time. Raises `RefusedError` for bad input.

    After midnight `State.current_plan` is None, and pauses stay as they are, until the caller
    sends the new day's `Forecasted`.
    """
    stopped_at, state = state.now, advance(settings, state, at)
    if isinstance(event, ev.Started):
        outcome = _restart(settings, state, min(stopped_at, state.now))
    else:
        outcome = _apply(settings, state, at, event)
    state, then, top_up = outcome
    decisions: list[ev.Decision] = [ev.ToppedUp(top_up)] if top_up else []
    if isinstance(event, ev.Forecasted) or (then is not _Then.KEEP_PLAN and state.current_plan):
        state = replace(state, plan=make_plan(settings, state))
        if isinstance(event, ev.Forecasted):
            decisions.append(ev.Planned())
    elif then is _Then.START_AFRESH:
        state = replace(state, rationing=replace(state.rationing, day=None))
    state, verdicts = review(settings, state, afresh=then is _Then.START_AFRESH)
    return state, decisions + verdicts


def _apply(settings: Settings, state: State, at: float, event: ev.Happening) -> _Outcome:
    match event:
        case ev.Forecasted(forecast, edited, earlier):
            known = state.kwh_before_start
            state = replace(
                state, forecast=forecast, kwh_before_start=earlier if known is None else known
            )
            return state, _Then.START_AFRESH if edited else _Then.REPLAN, None
        case ev.PriceRead(price):
            log = log_price(state.price_log, state.now, price)
            usual = log is state.price_log or varies_by_hour(
                log, day_start(state.today, settings.zone)
            )
            return replace(state, price_log=log), _Then.KEEP_PLAN if usual else _Then.REPLAN, None
        case ev.BalanceSensorRead():
            return _read_balance_sensor(settings, state, event)
        case ev.BalanceTyped() | ev.TopUpRecorded() | ev.TopUpUndone() | ev.DueDaySet():
            wallet, top_up = _edit_wallet(settings, state, event)
            return replace(state, wallet=wallet), _Then.START_AFRESH, top_up
        case ev.ModeSet(mode):
            return replace(state, mode=mode), _Then.KEEP_PLAN, None
        case ev.Exempted(appliance, seconds, reason):
            if not 0 < seconds <= LONGEST_BOOST:
                raise RefusedError("boost_duration")
            exemption = Exemption(reason, state.now + seconds)
            exemptions = {**state.rationing.exemptions, appliance: exemption}
            rationing = replace(state.rationing, exemptions=exemptions)
            return replace(state, rationing=rationing), _Then.KEEP_PLAN, None
        case _:
            return _meter(settings, state, at, event)


def _restart(settings: Settings, state: State, stopped_at: float) -> _Outcome:
    """Start watching again, perhaps with other settings."""
    wallet = state.wallet
    if not settings.sensor_lag:
        sensor = None if settings.sensor_lag is None else wallet.sensor
        wallet = replace(wallet, sensor=sensor, trail=())
    meters = restart(settings, state.meters, state.now, stopped_at)
    return replace(state, wallet=wallet, meters=meters), _Then.KEEP_PLAN, None


def _meter(settings: Settings, before: State, at: float, event: ev.MeterEvent) -> _Outcome:
    # A reading cannot be judged without a true time, nor charged without a price.
    wait = is_behind(before, at) or settings.tariff.base_price(before.price_log) is None
    meters, uses = measure(settings, before.meters, before.now, event, wait=wait)
    state = before if meters is before.meters else replace(before, meters=meters)
    state = charge(settings, state, uses)
    if isinstance(event, ev.CounterRead) and any(use.kwh < 0 for _, use in uses):
        # A glitch was taken back, and so is any pause that it caused.
        return state, _Then.START_AFRESH, None
    midnight = day_start(state.today, settings.zone)
    opening_moved = state.wallet.ledger.today.entries != before.wallet.ledger.today.entries
    stale = opening_moved or any(use.late or use.start < midnight for _, use in uses)
    return state, _Then.REPLAN if stale else _Then.KEEP_PLAN, None


def _read_balance_sensor(settings: Settings, state: State, read: ev.BalanceSensorRead) -> _Outcome:
    old, noise = state.wallet, _noise(settings, state)
    wallet, top_up = read_sensor(settings, old, state.now, read, noise)
    if wallet is old:
        return state, _Then.KEEP_PLAN, None
    # The everyday drift of a sensor must not lift a pause only for the next reading to renew it.
    back_from_fall = old.sensor is not None and old.sensor.fell_from is not None
    afresh = top_up or back_from_fall or wallet.ledger.balance - old.ledger.balance > 5 * noise
    return replace(state, wallet=wallet), _Then.START_AFRESH if afresh else _Then.REPLAN, top_up


def _edit_wallet(
    settings: Settings,
    state: State,
    event: ev.BalanceTyped | ev.TopUpRecorded | ev.TopUpUndone | ev.DueDaySet,
) -> tuple[Wallet, TopUp | None]:
    wallet, now = state.wallet, state.now
    match event:
        case ev.BalanceTyped(balance):
            return type_balance(settings, wallet, now, balance, _noise(settings, state)), None
        case ev.TopUpRecorded(amount, next_day):
            if amount <= 0:
                raise RefusedError("top_up_not_positive")
            if wallet.anchor is None:
                raise RefusedError("balance_unknown")
            if next_day:
                check_top_up_day(next_day, state.today)
            return record_top_up(settings, wallet, now, amount, next_day)
        case ev.TopUpUndone():
            return undo_top_up(wallet, now), None
        case ev.DueDaySet(day):
            check_top_up_day(day, state.today)
            return replace(wallet, due=wallet.due.moved_to(day, settings.every)), None


def _noise(settings: Settings, state: State) -> float:
    """Return about what a kWh costs, as the scale below which differences mean nothing."""
    tariff = settings.tariff
    smallest = 10.0 ** (1 - settings.decimals)
    return max(tariff.base_price(state.price_log) or 0.0, smallest)
