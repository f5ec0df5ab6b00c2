"""The real wallet: our count of the credit, with the top-ups and readings that anchor it."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from operator import itemgetter

from ..days import DAY, HOUR, MINUTE
from ..errors import RefusedError
from ..money import MAX_AMOUNT, ZERO, exact
from ..schedule import Due
from ..settings import Settings
from .corrections import Unseen
from .ledger import Kind, Ledger, Page

_KEPT_TOP_UPS = 20
# How long one of user and sensor may take to report what the other has.
MATCH_WINDOW = 3 * DAY
# A meter and a balance polled together arrive within this of each other.
_SAME_POLL = 5.0
# A balance typed again this soon mends a slip in the last one.
_SECOND_THOUGHTS = HOUR
_TRAIL_STEP = 5 * MINUTE
_TIME = itemgetter(0)


class Source(StrEnum):
    """Who reported a balance or a top-up."""

    TYPED = "typed"
    SENSOR = "sensor"


@dataclass(frozen=True, slots=True)
class Anchor:
    """The last time that the balance was read rather than counted."""

    source: Source
    at: float
    charged: Decimal


@dataclass(frozen=True, slots=True, kw_only=True)
class TopUp:
    """A recent top-up."""

    at: float
    paid: Decimal
    credited: Decimal
    source: Source
    # Both user and sensor have reported it, so neither can be matched to it again.
    matched: bool = False
    # By how much use between two of the sensor's values may have hidden its size.
    uncertainty: float = 0.0
    due_before: Due
    due_after: Due
    # A reading of the balance since then has settled the matter.
    can_undo: bool = True


@dataclass(frozen=True, slots=True)
class SensorValue:
    """The balance sensor's last value, and our total charges as of then."""

    value: Decimal
    at: float
    charged: Decimal
    origin: str = ""
    # The value before a fall that cannot be true, and before one that our meters did not see.
    fell_from: Decimal | None = None
    dipped_from: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Wallet:
    """The credit and how it is known. Without an anchor the balance is unknown."""

    ledger: Ledger
    due: Due
    anchor: Anchor | None = None
    # All charges ever, and their recent course, to bring a late reading up to date.
    charged: Decimal = ZERO
    trail: tuple[tuple[float, Decimal], ...] = ()
    top_ups: tuple[TopUp, ...] = ()
    sensor: SensorValue | None = None
    unseen: Unseen = field(default_factory=Unseen)

    @property
    def last_top_up(self) -> TopUp | None:
        """Return the top-up that can be undone."""
        return self.top_ups[-1] if self.top_ups and self.top_ups[-1].can_undo else None

    def charged_by(self, at: float) -> Decimal:
        """Return the total charges as of a recent moment."""
        index = bisect_right(self.trail, at, key=_TIME)
        if index == len(self.trail):
            return self.charged
        if index == 0:
            return self.trail[0][1]
        (start, low), (end, high) = self.trail[index - 1 : index + 1]
        return low + exact(float(high - low) * (at - start) / (end - start))


def with_charge(
    settings: Settings, wallet: Wallet, ledger: Ledger, start: float, end: float, cost: Decimal
) -> Wallet:
    """Take a ledger that has a new charge in it, made evenly over a span."""
    trail = wallet.trail
    if settings.sensor_lag and cost:
        trail = _extend_trail(wallet, start, end, cost, settings.sensor_lag)
    return Wallet(
        ledger,
        wallet.due,
        wallet.anchor,
        wallet.charged + cost,
        trail,
        wallet.top_ups,
        wallet.sensor,
        wallet.unseen,
    )


def _extend_trail(
    wallet: Wallet, start: float, end: float, cost: Decimal, lag: float
) -> tuple[tuple[float, Decimal], ...]:
    """Raise the course of the charges by a cost, and drop what the sensor has passed."""
    start = min(start, end - 1)
    split = bisect_left(wallet.trail, start, key=_TIME)
    trail = list(wallet.trail[:split])
    for at in sorted({start, end, *map(_TIME, wallet.trail[split:])}):
        part = cost if at >= end else exact(float(cost) * (at - start) / (end - start))
        if len(trail) > 1 and at - trail[-2][0] < _TRAIL_STEP:
            trail.pop()
        trail.append((at, wallet.charged_by(at) + part))
    oldest = bisect_right(trail, trail[-1][0] - lag - HOUR, key=_TIME)
    return tuple(trail[max(oldest - 1, 0) :])


def start_day(settings: Settings, wallet: Wallet, day: date, at: float, days: int = 1) -> Wallet:
    """Open a day and take the fixed charges for it, or for several."""
    tariff = settings.tariff
    page = Page(day, tariff.daily_charge * days, tariff.daily_debt * days)
    wallet = with_charge(settings, wallet, wallet.ledger.turn_to(page), at, at, page.spent)
    if not page.spent:
        return wallet
    # Only after a wrong clock can the balance have been read before its day is opened.
    return discount_already_counted(wallet, at, day, (at, at), page.spent, late=True)


def discount_already_counted(
    wallet: Wallet, now: float, day: date, span: tuple[float, float], cost: Decimal, *, late: bool
) -> Wallet:
    """Give back the part of a charge that the last reading of the balance included."""
    anchor, (start, end) = wallet.anchor, span
    if anchor is None or start >= anchor.at:
        return wallet
    counted = cost
    if end > anchor.at:
        counted = exact(float(cost) * (anchor.at - start) / (end - start))
    if not late:
        if anchor.source is not Source.SENSOR or end - anchor.at > _SAME_POLL:
            return wallet
        counted = min(counted, exact(wallet.unseen.latest))
        if counted <= 0:
            return wallet
    sensor = wallet.sensor
    return replace(
        wallet,
        ledger=wallet.ledger.post(now, Kind.ALREADY_COUNTED, counted),
        anchor=replace(anchor, charged=anchor.charged + counted),
        sensor=sensor and replace(sensor, charged=sensor.charged + counted),
        unseen=wallet.unseen.explained(day, float(counted)),
    )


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
    if _was_hidden_by_use(wallet, now, credited):
        wallet = add_top_up(
            settings, wallet, now, (paid, credited), Source.TYPED, next_day=next_day
        )
        shown = replace(wallet.top_ups[-1], matched=True)
        return replace(
            wallet,
            ledger=wallet.ledger.post(now, Kind.SENSOR_CORRECTION, -credited),
            top_ups=(*wallet.top_ups[:-1], shown),
            unseen=replace(wallet.unseen, latest=0.0),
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


def _was_hidden_by_use(wallet: Wallet, now: float, credited: Decimal) -> bool:
    """Tell whether the sensor, without rising, last gained this much on our count."""
    anchor, sensor = wallet.anchor, wallet.sensor
    return (
        anchor is not None
        and anchor.source is Source.SENSOR
        and sensor is not None
        and now - sensor.at <= MATCH_WINDOW
        and abs(wallet.unseen.latest + float(credited)) <= float(credited) / 10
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


def type_balance(
    settings: Settings, wallet: Wallet, now: float, balance: Decimal, noise: float
) -> Wallet:
    """Take the balance that the user read off the meter."""
    wallet = replace(wallet, top_ups=tuple(replace(t, can_undo=False) for t in wallet.top_ups))
    anchor = Anchor(Source.TYPED, now, wallet.charged)
    return anchor_at(settings, wallet, now, anchor, balance, noise)


def anchor_at(
    settings: Settings,
    wallet: Wallet,
    now: float,
    anchor: Anchor,
    balance: Decimal,
    noise: float | None,
) -> Wallet:
    """Move the count to a balance. Given a `noise` level, learn from the difference too."""
    change = balance - wallet.ledger.balance
    ledger, unseen = wallet.ledger, wallet.unseen
    typed = anchor.source is Source.TYPED
    if wallet.anchor is None:
        ledger = ledger.post(now, Kind.OPENING, change)
    elif change:
        ledger = ledger.post(now, Kind.CORRECTION if typed else Kind.SENSOR_CORRECTION, change)
    if wallet.anchor is None or noise is None:
        unseen = replace(unseen, latest=0.0, last_span=None)
    else:
        spend = float(anchor.charged - wallet.anchor.charged)
        again = typed and anchor.at - wallet.anchor.at < _SECOND_THOUGHTS
        span = (wallet.anchor.at, anchor.at)
        unseen = unseen.found(-float(change), span, settings.zone, mends_last=again)
        unseen = unseen.judged(-float(change), spend, noise, at_once=typed)
    return replace(wallet, ledger=ledger, anchor=anchor, unseen=unseen)
