"""Move the count to a reading of the balance, and learn from the difference unless it is odd."""

from dataclasses import dataclass, replace
from decimal import Decimal

from ..days import DAY, HOUR
from ..errors import RefusedError
from ..money import ZERO
from ..settings import Settings
from .credit import MATCH_WINDOW, Anchor, Fallback, Source, Wallet
from .ledger import Entry, Kind

# A balance typed again this soon mends a slip in the last one.
_SECOND_THOUGHTS = HOUR
# Unseen kWh in a day that are hard to believe: of a home that we know nothing of, and of any.
_SURPRISING_KWH = 50.0
_UNBELIEVABLE_KWH = 150.0
# A home whose use is known does not use this many times as much.
_SURPRISING_TIMES = 4.0
# Shares of what was estimated, and of what was measured, by which our count may be too low.
_ESTIMATE_SLACK = 0.6
_METER_SLACK = 0.2


@dataclass(frozen=True, slots=True)
class Yardstick:
    """What differences are measured against."""

    # About what a kWh costs. Less than this means nothing.
    noise: float
    # What a day usually costs, once meters or readings have shown it.
    daily: float | None = None

    def surprising(self, seconds: float) -> float:
        """Return the largest unexplained fall in a time that needs nothing to bear it out."""
        days = max(seconds / DAY, 0.5)
        if self.daily is None:
            return _SURPRISING_KWH * self.noise * days
        return max(_SURPRISING_TIMES * self.daily * days, 10 * self.noise)

    def unbelievable(self, seconds: float) -> float:
        """Return the largest fall in a time that could have been use."""
        most = max(_UNBELIEVABLE_KWH * self.noise, _SURPRISING_TIMES * (self.daily or 0.0))
        return most * seconds / DAY + 5 * self.noise


def type_balance(
    settings: Settings, wallet: Wallet, now: float, balance: Decimal, yardstick: Yardstick
) -> Wallet:
    """Take the balance that the user read off the meter."""
    earlier = wallet.fallback
    mended = earlier is not None and (
        (now - earlier.at < _SECOND_THOUGHTS and earlier.at == _typed_at(wallet))
        or is_back_at_our_count(wallet, now, balance, yardstick)
    )
    if mended:
        wallet = replace(fall_back(wallet), sensor=wallet.sensor)
    wallet = _mend_earlier_slip(wallet, now, balance, yardstick)
    wallet = replace(wallet, top_ups=tuple(replace(t, can_undo=False) for t in wallet.top_ups))
    anchor, last = Anchor(Source.TYPED, now, wallet.charged, wallet.estimated), wallet.anchor
    if last is None:
        return anchor_at(settings, wallet, now, anchor, balance, None)
    change, seconds = balance - wallet.ledger.balance, now - last.at
    # Twice running, a rise is a thriftier home and not a top-up.
    again = not mended and earlier is not None and earlier.rise is not None
    risen = is_unexplained_rise(wallet, change, yardstick, again=again)
    fallback = Fallback(
        anchor=last,
        unseen=wallet.unseen,
        sensor=wallet.sensor,
        at=now,
        lines=(Entry(now, Kind.CORRECTION, change),) if change else (),
        odd=risen or -change > yardstick.surprising(seconds) / 2,
        rise=change if risen and seconds >= _SECOND_THOUGHTS else None,
    )
    learn = not risen and -change <= yardstick.unbelievable(seconds)
    wallet = anchor_at(settings, wallet, now, anchor, balance, yardstick if learn else None)
    return replace(wallet, fallback=fallback)


def can_undo_reading(wallet: Wallet) -> bool:
    """Tell whether the last reading was typed, and can still be taken back."""
    return wallet.fallback is not None and wallet.fallback.at == _typed_at(wallet)


def undo_reading(wallet: Wallet) -> Wallet:
    """Take back the last typed balance."""
    if not can_undo_reading(wallet):
        raise RefusedError("no_reading")
    return fall_back(wallet)


def is_unexplained_rise(
    wallet: Wallet, change: Decimal, yardstick: Yardstick, *, again: bool
) -> bool:
    """Tell whether a reading is further above our count than thrift would explain."""
    last = wallet.anchor
    if last is None:
        return False
    estimated = float(wallet.estimated - last.estimated)
    measured = float(wallet.charged - last.charged) - estimated
    # A guess may be wholly wrong, and readings must be able to replace it.
    slack = 1.0 if again or yardstick.daily is None else _ESTIMATE_SLACK
    least = max(2 * yardstick.noise, (yardstick.daily or 0.0) / 2)
    return change > max(slack * estimated + _METER_SLACK * measured, least)


def is_back_at_our_count(
    wallet: Wallet, now: float, balance: Decimal, yardstick: Yardstick
) -> bool:
    """Tell whether a reading fits our count from before an odd one, which was then false."""
    fallback = wallet.fallback
    if fallback is None or not fallback.odd:
        return False
    if not wallet.in_doubt and now - fallback.at > 2 * MATCH_WINDOW:
        return False
    moved, off_count = (
        abs(float(fallback.moved)),
        float(balance - wallet.ledger.balance + fallback.moved),
    )
    below = min(yardstick.surprising(now - fallback.anchor.at), moved / 3)
    # What was estimated since may rest on the false reading.
    above = float(wallet.estimated - fallback.anchor.estimated) + 2 * yardstick.noise + moved / 10
    return -below <= off_count <= above and abs(off_count) < abs(balance - wallet.ledger.balance)


def fall_back(wallet: Wallet) -> Wallet:
    """Go back to before a false reading, leaving no trace of it."""
    if (fallback := wallet.fallback) is None:
        return wallet
    ledger = wallet.ledger
    for line in fallback.lines:
        ledger = ledger.strike(line)
    return replace(
        wallet,
        ledger=ledger,
        anchor=fallback.anchor,
        unseen=fallback.unseen,
        sensor=fallback.sensor,
        fallback=None,
    )


def held_by_reading(
    settings: Settings, wallet: Wallet, credited: Decimal, *, learn: bool = True
) -> Wallet:
    """Explain a typed balance's rise by a top-up that has just been credited, or by none."""
    if (fallback := wallet.fallback) is None or wallet.anchor is None:
        return wallet
    ledger = wallet.ledger.strike(Entry(fallback.at, Kind.CORRECTION, credited))
    missed = float(wallet.anchor.estimated - fallback.anchor.estimated - fallback.moved + credited)
    unseen = wallet.unseen
    if learn and missed >= 0:
        unseen = unseen.found(missed, (fallback.anchor.at, fallback.at), settings.zone)
    top_ups = tuple(replace(top_up, can_undo=False) for top_up in wallet.top_ups)
    return replace(wallet, ledger=ledger, unseen=unseen, top_ups=top_ups, fallback=None)


def anchor_at(
    settings: Settings,
    wallet: Wallet,
    now: float,
    anchor: Anchor,
    balance: Decimal,
    yardstick: Yardstick | None,
) -> Wallet:
    """Move the count to a balance. Given a yardstick, learn from the difference too."""
    change, last = balance - wallet.ledger.balance, wallet.anchor
    ledger, unseen = wallet.ledger, replace(wallet.unseen, latest=0.0, last_span=None)
    if last is None:
        ledger = ledger.post(now, Kind.OPENING, change)
        return replace(wallet, ledger=ledger, anchor=anchor, unseen=unseen)
    typed, estimated = anchor.source is Source.TYPED, anchor.estimated - last.estimated
    # A meter that has cut off has stopped counting, which says nothing of what the home needs.
    stopped = balance <= settings.tariff.cut_off_at and estimated > 0 and change > 0
    if yardstick and not stopped:
        missed, spend = float(estimated - change), float(anchor.charged - last.charged - estimated)
        unseen = unseen.found(missed, (last.at, anchor.at), settings.zone)
        unseen = unseen.judged(missed, spend, yardstick.noise, at_once=typed)
    if change:
        kind = Kind.CORRECTION if typed else Kind.SENSOR_CORRECTION
        ledger = ledger.post(now, kind, change, since=last.at if yardstick else None)
    return replace(wallet, ledger=ledger, anchor=anchor, unseen=unseen)


def _typed_at(wallet: Wallet) -> float | None:
    return wallet.anchor.at if wallet.anchor and wallet.anchor.source is Source.TYPED else None


def _mend_earlier_slip(
    wallet: Wallet, now: float, balance: Decimal, yardstick: Yardstick
) -> Wallet:
    """Blame a fall that cannot have been use on a top-up or opening balance typed too large."""
    fall, anchor, top_up = wallet.ledger.balance - balance, wallet.anchor, wallet.last_top_up
    if anchor is None or fall <= yardstick.unbelievable(now - anchor.at):
        return wallet
    if top_up and top_up.credited * Decimal("0.85") <= fall:
        excess = min(fall, top_up.credited)
        mended = replace(
            top_up, paid=top_up.paid - excess, credited=top_up.credited - excess, is_receipt=False
        )
        ledger = wallet.ledger.strike(Entry(top_up.at, Kind.TOP_UP, excess))
        wallet = replace(wallet, ledger=ledger, top_ups=(*wallet.top_ups[:-1], mended))
    elif ZERO < 9 * balance < wallet.ledger.balance and _is_opening(wallet, anchor):
        wallet = replace(wallet, ledger=wallet.ledger.strike(Entry(anchor.at, Kind.OPENING, fall)))
    else:
        return wallet
    # How much was really used meanwhile is lost with the slip.
    return replace(wallet, anchor=Anchor(anchor.source, now, wallet.charged, wallet.estimated))


def _is_opening(wallet: Wallet, anchor: Anchor) -> bool:
    lines = [entry for page in wallet.ledger.pages for entry in page.entries]
    return bool(lines) and lines[-1].kind is Kind.OPENING and lines[-1].at == anchor.at
