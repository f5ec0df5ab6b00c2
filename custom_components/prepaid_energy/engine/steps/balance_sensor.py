"""Reconcile a supplier's balance sensor, which may be late, stuck or wrong, with our count."""

from dataclasses import replace
from decimal import Decimal
from itertools import accumulate

from ..days import HOUR
from ..events import BalanceSensorRead
from ..limits import possible_kwh
from ..money import ZERO
from ..settings import Settings
from ..wallet import (
    MATCH_WINDOW,
    Anchor,
    SensorValue,
    Source,
    TopUp,
    Wallet,
    add_top_up,
    anchor_at,
    undo_top_up,
)

_LONGEST_DIP = HOUR


def read_sensor(
    settings: Settings, wallet: Wallet, now: float, read: BalanceSensorRead, noise: float
) -> tuple[Wallet, TopUp | None]:
    """Take the sensor's value, and return the top-up if it shows a new one.

    `noise` is about what one kWh costs: a smaller rise is an adjustment, not a top-up.
    """
    last, value = wallet.sensor, read.balance
    if last is not None and value == last.value:
        if read.origin != last.origin:
            wallet = replace(wallet, sensor=replace(last, origin=read.origin))
        return wallet, None
    as_of = now - (settings.sensor_lag or 0.0)
    charged = wallet.charged_by(as_of) if as_of < now else wallet.charged
    seen = SensorValue(value, now, charged, read.origin)
    top_up, ordinary = None, False
    if last is None or last.origin != read.origin:
        shown = [t for t in _awaited(settings, wallet, now) if t.at < as_of]
        wallet = replace(_mark_matched(wallet, shown), sensor=seen)
    else:
        wallet, top_up, ordinary = _explain_change(settings, wallet, last, seen, noise)
        if wallet.anchor and wallet.anchor.at > as_of:
            # The user's reading is newer, and so includes any top-up that the sensor shows.
            balance = wallet.ledger.balance - (top_up.credited if top_up else ZERO)
            return anchor_at(settings, wallet, now, wallet.anchor, balance, None), top_up
    awaited = _awaited(settings, wallet, now)
    wallet = _give_up_on_others(wallet, awaited)
    balance = value - (wallet.charged - charged) + sum((t.credited for t in awaited), ZERO)
    anchor = Anchor(Source.SENSOR, as_of, charged)
    return anchor_at(settings, wallet, now, anchor, balance, noise if ordinary else None), top_up


def _explain_change(
    settings: Settings, wallet: Wallet, last: SensorValue, seen: SensorValue, noise: float
) -> tuple[Wallet, TopUp | None, bool]:
    """Find a top-up or a glitch in a change, and tell whether it was just ordinary use."""
    now, value, used = seen.at, seen.value, seen.charged - last.charged
    # A sensor that was stuck has had no chance to show them, however long ago they were.
    awaited = _awaited(settings, wallet, last.at)
    gain = value - last.value + used
    expected = any(abs(gain - t.credited) <= t.credited / 10 for t in awaited)
    top_up, ordinary = None, False
    if not expected and _is_rebound(last, seen, noise):
        # A dip was learnt from as unseen use, so its end must be too.
        ordinary = last.fell_from is None
    elif _is_spike_ending(wallet, last, value, used, noise):
        wallet = undo_top_up(wallet, now)
    elif _is_impossible_fall(last, seen, noise):
        seen = replace(seen, fell_from=last.value)
    else:
        before = wallet.top_ups
        wallet, top_up = _match_rise(settings, wallet, awaited, (last, seen), noise)
        ordinary = wallet.top_ups == before
        if -gain > noise:
            seen = replace(seen, dipped_from=last.value)
    return replace(wallet, sensor=seen), top_up, ordinary


def _awaited(settings: Settings, wallet: Wallet, now: float) -> list[TopUp]:
    """Return the user's top-ups that the sensor has yet to show."""
    oldest = now - MATCH_WINDOW - (settings.sensor_lag or 0.0)
    return [
        t for t in wallet.top_ups if t.source is Source.TYPED and not t.matched and t.at > oldest
    ]


def _mark_matched(wallet: Wallet, shown: list[TopUp]) -> Wallet:
    # By identity, as two top-ups can be equal in every field.
    ids = {id(top_up) for top_up in shown}
    top_ups = tuple(replace(t, matched=True) if id(t) in ids else t for t in wallet.top_ups)
    return replace(wallet, top_ups=top_ups)


def _give_up_on_others(wallet: Wallet, awaited: list[TopUp]) -> Wallet:
    """Settle the user's top-ups that the sensor never showed, as it now corrects them away."""
    top_ups = tuple(
        t if t.matched or t.source is Source.SENSOR or t in awaited else replace(t, can_undo=False)
        for t in wallet.top_ups
    )
    return replace(wallet, top_ups=top_ups)


def _match_rise(
    settings: Settings,
    wallet: Wallet,
    awaited: list[TopUp],
    values: tuple[SensorValue, SensorValue],
    noise: float,
) -> tuple[Wallet, TopUp | None]:
    """Explain a change by the user's top-ups first, and by a new one if that is not enough."""
    last, seen = values
    now, rise, used = seen.at, seen.value - last.value, seen.charged - last.charged
    totals = list(accumulate((t.credited for t in awaited), initial=ZERO))
    risen = rise >= noise
    count = min(
        range(1 if risen and awaited else 0, len(totals)),
        key=lambda n: abs(rise + used - totals[n]),
    )
    wallet = _mark_matched(wallet, awaited[:count])
    extra = rise - totals[count]
    if extra < max(noise, float(totals[count]) / 10):
        return wallet, None
    wallet = add_top_up(
        settings, wallet, now, (extra, extra), Source.SENSOR, uncertainty=max(float(used), 0.0)
    )
    return wallet, wallet.top_ups[-1]


def _is_impossible_fall(last: SensorValue, seen: SensorValue, noise: float) -> bool:
    unexplained = float(last.value - seen.value - (seen.charged - last.charged))
    if seen.value == 0:
        return unexplained > noise
    return unexplained > noise * (possible_kwh(seen.at - last.at) + 50)


def _is_rebound(last: SensorValue, seen: SensorValue, noise: float) -> bool:
    """Tell whether the sensor is back where it was before a fall that we could not explain."""
    if last.fell_from is None:
        return seen.value == last.dipped_from and seen.at - last.at <= _LONGEST_DIP
    slack = float(seen.charged - last.charged) + max(2 * noise, float(last.fell_from) / 10)
    return -noise < float(last.fell_from - seen.value) <= slack


def _is_spike_ending(
    wallet: Wallet, last: SensorValue, value: Decimal, used: Decimal, noise: float
) -> bool:
    """Tell whether the sensor has just taken back the rise that we called a top-up."""
    top_up = wallet.last_top_up
    if top_up is None or top_up.source is not Source.SENSOR or top_up.at != last.at:
        return False
    taken_back = float(last.value - value - used)
    return abs(taken_back - float(top_up.credited)) <= max(noise / 2, float(top_up.credited) / 20)
