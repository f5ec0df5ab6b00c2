"""Recognise a top-up that a reading of the balance has shown already, so that it counts once.

Where that is unsure, the lower balance is the safer mistake: the next reading mends it.
"""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from ..days import HOUR, day_of
from ..settings import Settings
from .credit import MATCH_WINDOW, Source, TopUp, Wallet
from .quotes import quote

# Receipts typed this soon after a rise may each be a part of it.
_PARTS_WINDOW = 12 * HOUR
_SAME_SITTING = HOUR / 2

# What the user typed: the amount, and the money paid.
type Typed = tuple[Decimal | None, Decimal | None]


def unbooked(settings: Settings, wallet: Wallet, top_up: TopUp) -> Wallet:
    """Take a top-up's payment out of the account."""
    if top_up.payment is None:
        return wallet
    day = day_of(top_up.at, settings.zone)
    return replace(wallet, account=wallet.account.without(top_up.payment, day))


def claim_rise(
    settings: Settings, wallet: Wallet, now: float, typed: Typed, next_day: date | None
) -> Wallet | None:
    """Find the user's top-up in one that we inferred, and book what was really paid for it."""
    for index, seen in reversed(list(enumerate(wallet.top_ups))):
        inferred = seen.guessed or (seen.source is Source.SENSOR and not seen.matched)
        if not inferred or now - seen.at > MATCH_WINDOW:
            continue
        before = unbooked(settings, wallet, seen)
        bought = quote(settings, before, *typed)
        margin, over = bought.credited / 10, bought.credited + seen.claimed - seen.credited
        if over > float(margin) + seen.uncertainty or (
            over < -margin and now - seen.at > _PARTS_WINDOW
        ):
            continue
        due = wallet.due.moved_to(next_day, settings.every) if next_day else wallet.due
        claimed, account = (
            replace(seen, claimed=seen.claimed + bought.credited, due_after=due),
            wallet.account,
        )
        if over >= -margin:
            claimed = replace(claimed, matched=seen.matched or not seen.guessed, guessed=False)
            if not seen.claimed:
                account = before.account.after(bought.payment, wallet.ledger.today.day)
                claimed = replace(claimed, payment=bought.payment, is_receipt=bought.is_receipt)
        top_ups = (*wallet.top_ups[:index], claimed, *wallet.top_ups[index + 1 :])
        return replace(wallet, top_ups=top_ups, due=due, account=account)
    return None


def hidden_by_use(settings: Settings, wallet: Wallet, rise: Decimal) -> Decimal:
    """Return how much larger than a typed balance's rise the top-up behind it may have been."""
    if wallet.fallback is None or wallet.anchor is None or settings.grid:
        return Decimal(0)
    # With no count of the use, most of a top-up may have gone by the time of the reading.
    return wallet.anchor.estimated - wallet.fallback.anchor.estimated or 4 * rise


def was_in_typed_balance(settings: Settings, wallet: Wallet, now: float, credited: Decimal) -> bool:
    """Tell whether a top-up is all or part of what took a typed balance far above our count."""
    if (rise := wallet.unexplained_rise(now)) is None or wallet.fallback is None:
        return False
    since = now - wallet.fallback.at
    margin = credited / (10 if since <= _SAME_SITTING else 50)
    slack = margin + hidden_by_use(settings, wallet, rise)
    may_be_part = since <= _PARTS_WINDOW and not settings.grid
    return credited - rise <= slack and (may_be_part or rise - credited <= slack)


def was_hidden_from_sensor(wallet: Wallet, now: float, credited: Decimal) -> bool:
    """Tell whether the sensor, without rising, last gained this much on our count."""
    anchor, sensor = wallet.anchor, wallet.sensor
    return (
        anchor is not None
        and anchor.source is Source.SENSOR
        and sensor is not None
        and now - sensor.at <= MATCH_WINDOW
        and not any(
            top_up.at == sensor.at and top_up.source is Source.SENSOR for top_up in wallet.top_ups
        )
        and abs(sensor.gained - credited) <= credited / 10
    )
