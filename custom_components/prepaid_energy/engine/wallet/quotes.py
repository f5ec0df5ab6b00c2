"""What a payment buys in this wallet today, by the supplier's rules or by recent receipts."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from statistics import median_high

from ..errors import RefusedError
from ..money import ZERO
from ..settings import Settings
from ..tariff import Payment, Till
from .credit import Wallet

_RECEIPTS = 3
_USUAL_TOP_UPS = 5
# Blocks and fixed charges move a receipt's price, but not by this many times. A lost point does.
_ODD_TIMES = 3


@dataclass(frozen=True, slots=True)
class Quote:
    """A top-up, with whatever the user left out filled in."""

    # In the wallet's unit: as the ledger shows it, and what reaches the meter.
    amount: Decimal
    credited: Decimal
    payment: Payment
    # The user gave both the money and the kWh.
    is_receipt: bool = False


def till_of(settings: Settings, wallet: Wallet, day: date | None = None) -> Till:
    """Return the rules as they stand today, or on a later day."""
    tariff, account, day = settings.tariff, wallet.account, day or wallet.ledger.today.day
    rules = tariff.purchase
    price = (
        (rules.price if rules.price is not None else receipts_price(wallet))
        if rules.in_kwh
        else Decimal(1)
    )
    return Till(
        rules=rules,
        monthly_due=account.due_on(settings, day),
        debt_share=tariff.debt_share,
        debt_owed=account.debt_owed,
        bought_kwh=account.bought_by(day),
        price=price,
    )


def receipts_price(wallet: Wallet) -> Decimal | None:
    """Return what a kWh has lately cost. It errs towards dear, so that the sum quoted is enough."""
    receipts = [
        t.payment for t in wallet.top_ups if t.is_receipt and t.payment and t.payment.net > 0
    ]
    if not (recent := receipts[-_RECEIPTS:]):
        return None
    usual = median_high(r.net / r.credited for r in recent)
    sound = [r for r in recent if not is_odd_price(r.net / r.credited, usual)]
    mean = sum((r.net for r in sound), ZERO) / sum(r.credited for r in sound)
    return max(mean, sound[-1].net / sound[-1].credited)


def is_odd_price(price: Decimal, usual: Decimal) -> bool:
    """Tell whether a price is so far from the usual that a figure was probably mistyped."""
    return not usual / _ODD_TIMES < price < usual * _ODD_TIMES


def usual_payment(wallet: Wallet) -> Decimal | None:
    """Return the money that this home usually pays at a time."""
    paid = [t.money for t in wallet.top_ups[-_USUAL_TOP_UPS:] if t.money]
    return median_high(paid) if paid else None


def debt_share_of_units(settings: Settings, wallet: Wallet) -> Decimal:
    """Return the share of typed kWh that goes to debt, where no purchase price says otherwise."""
    tariff = settings.tariff
    applies = tariff.purchase.price is None and wallet.account.debt_owed != 0
    return tariff.debt_share if applies else ZERO


def quote(
    settings: Settings, wallet: Wallet, amount: Decimal | None, paid: Decimal | None
) -> Quote:
    """Work out a top-up from what was typed, or refuse it with the cause."""
    typed = [figure for figure in (amount, paid) if figure is not None]
    if not typed or min(typed) <= 0:
        raise RefusedError("top_up_not_positive")
    till = till_of(settings, wallet)
    if not till.rules.in_kwh:
        if len(set(typed)) > 1:
            raise RefusedError("amount_is_paid")
        amount, paid = None, typed[0]
    if paid is None:
        if till.price is None and till.debt_share and till.debt_owed:
            raise RefusedError("debt_needs_paid")
        units = typed[0]
        credited = round(units * (1 - debt_share_of_units(settings, wallet)), 10)
        return replace(quote_for_credit(settings, wallet, credited), amount=units)
    payment = till.buy(paid)
    if amount is not None:
        return Quote(amount, amount, replace(payment, credited=amount), is_receipt=True)
    if till.price is None:
        raise RefusedError("payment_needs_units")
    if paid <= till.rules.fee:
        raise RefusedError("payment_within_fee", fee=f"{till.rules.fee:.{till.rules.decimals}f}")
    return Quote(payment.credited if till.rules.in_kwh else paid, payment.credited, payment)


def quote_for_credit(settings: Settings, wallet: Wallet, credited: Decimal) -> Quote:
    """Work back from credit that has reached the meter to what must have been paid for it."""
    till = till_of(settings, wallet)
    if (cost := till.cost_of(credited)) is None:
        # We cannot say what it cost, but it did pay whatever was due.
        payment = Payment(paid=ZERO, monthly_charge=till.monthly_due, credited=credited)
    else:
        payment = replace(till.buy(cost), credited=credited)
    return Quote(credited, credited, payment)
