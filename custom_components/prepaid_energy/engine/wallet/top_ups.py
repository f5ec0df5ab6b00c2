"""Credit a top-up once, whoever reports it, and take one back."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from ..errors import RefusedError
from ..money import MAX_AMOUNT, ZERO
from ..settings import Settings
from .credit import MATCH_WINDOW, Source, TopUp, Wallet
from .ledger import Kind
from .readings import held_by_reading

_KEPT_TOP_UPS = 20


def record_top_up(
    settings: Settings, wallet: Wallet, now: float, paid: Decimal, next_day: date | None
) -> tuple[Wallet, TopUp | None]:
    """Record the user's top-up. Returns none if the sensor has reported it already."""
    credited = round(paid * (1 - settings.tariff.debt_share), 10)
    for index, seen in reversed(list(enumerate(wallet.top_ups))):
        if _is_same_top_up(seen, now, credited):
            due = wallet.due.moved_to(next_day, settings.every) if next_day else wallet.due
            claimed = replace(seen, matched=True, due_after=due)
            top_ups = (*wallet.top_ups[:index], claimed, *wallet.top_ups[index + 1 :])
            return replace(wallet, top_ups=top_ups, due=due), None
    if _was_in_typed_balance(settings, wallet, now, credited):
        wallet = add_top_up(
            settings, wallet, now, (paid, credited), Source.TYPED, next_day=next_day
        )
        return held_by_reading(settings, wallet, credited), wallet.top_ups[-1]
    if _was_hidden_by_use(wallet, now, credited):
        wallet = add_top_up(
            settings, wallet, now, (paid, credited), Source.TYPED, next_day=next_day
        )
        shown = replace(wallet.top_ups[-1], matched=True)
        return replace(
            wallet,
            ledger=wallet.ledger.post(now, Kind.SENSOR_CORRECTION, -credited),
            top_ups=(*wallet.top_ups[:-1], shown),
            sensor=wallet.sensor and replace(wallet.sensor, gained=ZERO),
            unseen=wallet.unseen.with_more(float(credited), settings.zone),
        ), shown
    if wallet.ledger.balance + credited > MAX_AMOUNT:
        raise RefusedError("amount_too_large", value=f"{wallet.ledger.balance + credited:.0f}")
    wallet = add_top_up(settings, wallet, now, (paid, credited), Source.TYPED, next_day=next_day)
    return wallet, wallet.top_ups[-1]


def _is_same_top_up(seen: TopUp, now: float, credited: Decimal) -> bool:
    if seen.source is not Source.SENSOR or seen.matched or now - seen.at > MATCH_WINDOW:
        return False
    margin = float(credited) / 10
    return -margin <= float(credited - seen.credited) <= margin + seen.uncertainty


def _was_in_typed_balance(settings: Settings, wallet: Wallet, now: float, credited: Decimal) -> bool:
    """Tell whether a top-up is what took a typed balance so far above our count."""
    rise, fallback = wallet.unexplained_rise(now), wallet.fallback
    if rise is None or fallback is None or wallet.anchor is None:
        return False
    estimated = wallet.anchor.estimated - fallback.anchor.estimated
    slack = estimated + credited / 50
    # With no count of the use, any part of the top-up may have gone by the time of the reading.
    return -slack <= credited - rise <= (slack if estimated or settings.grid else 4 * rise)


def _was_hidden_by_use(wallet: Wallet, now: float, credited: Decimal) -> bool:
    """Tell whether the sensor, without rising, last gained this much on our count."""
    anchor, sensor = wallet.anchor, wallet.sensor
    return (
        anchor is not None
        and anchor.source is Source.SENSOR
        and sensor is not None
        and now - sensor.at <= MATCH_WINDOW
        and abs(sensor.gained - credited) <= credited / 10
    )


def add_top_up(
    settings: Settings,
    wallet: Wallet,
    now: float,
    amounts: tuple[Decimal, Decimal],
    source: Source,
    *,
    next_day: date | None = None,
    uncertainty: float = 0.0,
) -> Wallet:
    """Credit a new top-up, given as paid and as credited, and move the due day."""
    paid, credited = amounts
    ledger = wallet.ledger.post(now, Kind.TOP_UP, paid)
    if paid != credited:
        ledger = ledger.post(now, Kind.DEBT, credited - paid)
    if next_day:
        due = wallet.due.moved_to(next_day, settings.every)
    else:
        due = wallet.due.after_top_up(ledger.today.day, settings.every)
    top_up = TopUp(
        at=now,
        paid=paid,
        credited=credited,
        source=source,
        uncertainty=uncertainty,
        due_before=wallet.due,
        due_after=due,
    )
    top_ups = (*wallet.top_ups, top_up)[-_KEPT_TOP_UPS:]
    return replace(wallet, ledger=ledger, due=due, top_ups=top_ups)


def undo_top_up(wallet: Wallet, now: float) -> Wallet:
    """Take back the last top-up, and its move of the due day unless that was set since."""
    if (top_up := wallet.last_top_up) is None:
        raise RefusedError("top_up_settled" if wallet.top_ups else "no_top_up")
    return replace(
        wallet,
        ledger=wallet.ledger.post(now, Kind.UNDO, -top_up.credited),
        due=top_up.due_before if wallet.due.day == top_up.due_after.day else wallet.due,
        top_ups=wallet.top_ups[:-1],
    )


def explain_rise(
    settings: Settings, wallet: Wallet, now: float, *, was_top_up: bool
) -> tuple[Wallet, TopUp | None]:
    """Take the answer to whether a typed balance far above our count held a top-up."""
    if (rise := wallet.unexplained_rise(now)) is None:
        raise RefusedError("no_rise")
    if not was_top_up:
        return held_by_reading(settings, wallet, ZERO), None
    wallet = add_top_up(settings, wallet, now, (rise, rise), Source.TYPED)
    # Its size is only our guess, so the span still gives no rate.
    return held_by_reading(settings, wallet, rise, learn=False), wallet.top_ups[-1]
