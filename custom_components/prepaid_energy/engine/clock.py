"""Move a wallet through time, so that each day starts once even if the clock is wrong."""

from dataclasses import replace
from datetime import timedelta

from .days import HOUR, MINUTE, ONE_DAY, day_end, day_of, day_start
from .settings import Settings
from .state import Meters, State
from .wallet import start_day

_LEAP = 6 * HOUR
_SLIP = 5 * MINUTE
_MOST_DAYS_LISTED = 62


def advance(settings: Settings, state: State, at: float) -> State:
    """Go to a time, taking each missed day's charges. A clock that is behind is waited for."""
    if is_behind(state, at) and state.leapt_from is not None and at >= state.leapt_from:
        state = _rewind(settings, state, at)
    if at <= state.now:
        return state
    leapt_from = state.now if at - state.now > _LEAP else state.leapt_from
    wallet, zone = state.wallet, settings.zone
    if at >= day_end(state.today, zone):
        day, today = state.today, day_of(at, zone)
        if (unlisted := (today - day).days - _MOST_DAYS_LISTED) > 0:
            day += timedelta(days=unlisted)
            wallet = start_day(settings, wallet, day, day_start(day, zone), unlisted)
        while day < today:
            day += ONE_DAY
            wallet = start_day(settings, wallet, day, day_start(day, zone))
    return replace(state, now=at, wallet=wallet, leapt_from=leapt_from)


def is_behind(state: State, at: float) -> bool:
    """Tell whether the clock shows a time that we have left well behind."""
    return at < state.now - _SLIP


def _rewind(settings: Settings, state: State, at: float) -> State:
    """Undo a leap into the future. Days that do come later are charged then."""
    wallet, meters = state.wallet, state.meters
    before = state.leapt_from or at
    ledger = wallet.ledger.turn_back_to(day_of(at, settings.zone), at)
    wallet = replace(
        wallet,
        ledger=ledger,
        charged=wallet.charged - (ledger.balance - wallet.ledger.balance),
        trail=(),
        anchor=wallet.anchor and replace(wallet.anchor, at=min(wallet.anchor.at, at)),
        sensor=wallet.sensor and replace(wallet.sensor, at=min(wallet.sensor.at, at)),
        top_ups=tuple(replace(top_up, at=min(top_up.at, at)) for top_up in wallet.top_ups),
    )
    meters = Meters(
        {
            source: replace(
                counter,
                moved_at=min(counter.moved_at, before),
                heard_at=min(counter.heard_at, at),
                suspect=None,
            )
            for source, counter in meters.counters.items()
        },
        {source: replace(meter, heard_at=at) for source, meter in meters.power.items()},
        meters.statistics,
    )
    rationing = replace(
        state.rationing,
        day=None,
        exemptions={},
        finishing={},
        pauses={
            name: replace(pause, since=min(pause.since, at), renewed_at=min(pause.renewed_at, at))
            for name, pause in state.rationing.pauses.items()
        },
        withheld=tuple(span for span in state.rationing.withheld if span.end <= at),
    )
    log = tuple((min(since, at), price) for since, price in state.price_log)
    # A moment earlier, so that any days up to `at` that have no page are started next.
    return replace(
        state, now=at - 1, wallet=wallet, meters=meters, rationing=rationing, price_log=log
    )
