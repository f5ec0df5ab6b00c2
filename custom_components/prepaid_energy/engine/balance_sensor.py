"""Reconcile a supplier's balance sensor, which may be late, stuck or wrong, with our count."""

from dataclasses import replace
from decimal import Decimal
from itertools import accumulate

from .meter import possible_kwh
from .money import ZERO
from .settings import Settings
from .wallet import (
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


def read_sensor(
    settings: Settings, wallet: Wallet, now: float, value: Decimal, noise: float
) -> tuple[Wallet, TopUp | None]:
    """Take the sensor's value, and return the top-up if it shows a new one.

    `noise` is about what one kWh costs: a smaller rise is an adjustment, not a top-up.
    """
    last = wallet.sensor
    if last is not None and value == last.value:
        return wallet, None
    as_of = now - (settings.sensor_lag or 0.0)
    seen = SensorValue(value, now, wallet.charged_by(as_of) if as_of < now else wallet.charged)
    top_up, ordinary = None, False
    if last is not None:
        used = seen.charged - last.charged
        if _is_rebound(last, value, used, noise):
            pass
        elif _is_spike_ending(wallet, last, value, used, noise):
            wallet = undo_top_up(wallet, now)
        elif _is_impossible_fall(last, seen, noise):
            seen = replace(seen, fell_from=last.value)
        else:
            before = wallet.top_ups
            wallet, top_up = _match_rise(settings, wallet, now, value - last.value, used, noise)
            ordinary = wallet.top_ups == before
    wallet = replace(wallet, sensor=seen)
    if last is not None and wallet.anchor and wallet.anchor.at > as_of:
        # The user's reading is newer, and so includes any top-up that the sensor shows.
        balance = wallet.ledger.balance - (top_up.credited if top_up else ZERO)
        return anchor_at(settings, wallet, now, wallet.anchor, balance, None), top_up
    if last is None:
        wallet = _mark_matched(wallet, [t for t in _awaited(settings, wallet, now) if t.at < as_of])
    awaited = sum((t.credited for t in _awaited(settings, wallet, now)), ZERO)
    balance = value - (wallet.charged - seen.charged) + awaited
    anchor = Anchor(Source.SENSOR, as_of, seen.charged)
    return anchor_at(settings, wallet, now, anchor, balance, noise if ordinary else None), top_up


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


def _match_rise(
    settings: Settings, wallet: Wallet, now: float, rise: Decimal, used: Decimal, noise: float
) -> tuple[Wallet, TopUp | None]:
    """Explain a change by the user's top-ups first, and by a new one if that is not enough."""
    last_at = wallet.sensor.at if wallet.sensor else now
    # A sensor that was stuck has had no chance to show them, however long ago they were.
    awaited = _awaited(settings, wallet, last_at)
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


def _is_rebound(last: SensorValue, value: Decimal, used: Decimal, noise: float) -> bool:
    """Tell whether the sensor is back about where it was before an impossible fall."""
    if last.fell_from is None:
        return False
    slack = float(used) + max(2 * noise, float(last.fell_from) / 10)
    return -noise < float(last.fell_from - value) <= slack


def _is_spike_ending(
    wallet: Wallet, last: SensorValue, value: Decimal, used: Decimal, noise: float
) -> bool:
    """Tell whether the sensor has just taken back the rise that we called a top-up."""
    top_up = wallet.last_top_up
    if top_up is None or top_up.source is not Source.SENSOR or top_up.at != last.at:
        return False
    taken_back = float(last.value - value - used)
    return abs(taken_back - float(top_up.credited)) <= max(noise / 2, float(top_up.credited) / 20)
