"""From a payment to the credit that it buys, and back."""

from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from itertools import pairwise

from ..money import MAX_AMOUNT, ZERO

_FINEST = Decimal("1e-10")
_ENDLESS = Decimal("Infinity")


@dataclass(frozen=True, slots=True, kw_only=True)
class PurchaseRules:
    """What a supplier takes from a payment, in this order, and what the rest buys."""

    fee: Decimal = ZERO
    tax_share: Decimal = ZERO
    monthly_charge: Decimal = ZERO
    # The meter counts kWh, which are bought with money.
    in_kwh: bool = False
    price: Decimal | None = None
    # Each block is the month's kWh above which its price applies, in rising order.
    blocks: tuple[tuple[Decimal, Decimal], ...] = ()
    # The decimals of money, which in a kWh wallet are not the wallet's own.
    decimals: int = 2


@dataclass(frozen=True, slots=True, kw_only=True)
class Payment:
    """Where a payment went. All but `credited` is money."""

    paid: Decimal
    fee: Decimal = ZERO
    tax: Decimal = ZERO
    monthly_charge: Decimal = ZERO
    debt: Decimal = ZERO
    credited: Decimal = ZERO

    @property
    def net(self) -> Decimal:
        """Return the money that was left for electricity."""
        return self.paid - self.fee - self.tax - self.monthly_charge - self.debt


@dataclass(frozen=True, slots=True, kw_only=True)
class Till:
    """The rules as they stand for the next purchase."""

    rules: PurchaseRules
    monthly_due: Decimal = ZERO
    debt_share: Decimal = ZERO
    # None for a debt with no known end.
    debt_owed: Decimal | None = None
    bought_kwh: Decimal = ZERO
    # What a unit of credit costs below any block; None while that is not known.
    price: Decimal | None = Decimal(1)

    def buy(self, paid: Decimal) -> Payment:
        """Return what a payment buys. Without a price it buys nothing that we can name."""
        fee = min(self.rules.fee, paid)
        tax = round((paid - fee) * self.rules.tax_share, 10)
        monthly = min(self.monthly_due, paid - fee - tax)
        rest = paid - fee - tax - monthly
        debt = round(rest * self.debt_share, 10)
        if self.debt_owed is not None:
            debt = min(debt, self.debt_owed)
        credited = self._credit_for(rest - debt).quantize(_FINEST, ROUND_FLOOR)
        return Payment(
            paid=paid, fee=fee, tax=tax, monthly_charge=monthly, debt=debt, credited=credited
        )

    def cost_of(self, credit: Decimal) -> Decimal | None:
        """Return the least payment, in whole coins, that buys some credit; None without a price."""
        if credit <= 0:
            return ZERO
        if self.price is None:
            return None
        # Searching `buy` itself keeps the two from ever disagreeing.
        coin = Decimal(1).scaleb(-self.rules.decimals)
        too_few, enough = 0, max(int(credit * self.price / coin), 1)
        while self.buy(enough * coin).credited < credit and enough * coin < MAX_AMOUNT:
            too_few, enough = enough, 2 * enough
        while enough - too_few > 1:
            coins = (too_few + enough) // 2
            if self.buy(coins * coin).credited < credit:
                too_few = coins
            else:
                enough = coins
        return enough * coin

    @property
    def price_now(self) -> Decimal | None:
        """Return what the next unit costs."""
        return next((price for _, price in self._blocks_ahead()), None)

    @property
    def kwh_before_dearer(self) -> Decimal | None:
        """Return how much can be bought before the price rises, if it does."""
        room = ZERO
        for (kwh, price), (_, following) in pairwise(self._blocks_ahead()):
            room += kwh
            if following > price:
                return room
        return None

    def _blocks_ahead(self) -> list[tuple[Decimal, Decimal]]:
        """Return the units still to be had in each block, and their price."""
        if self.price is None:
            return []
        edges = pairwise([(ZERO, self.price), *self.rules.blocks, (_ENDLESS, ZERO)])
        return [
            (until - max(above, self.bought_kwh), price)
            for (above, price), (until, _) in edges
            if until > max(above, self.bought_kwh)
        ]

    def _credit_for(self, money: Decimal) -> Decimal:
        credit = ZERO
        for room, price in self._blocks_ahead():
            if price and money <= room * price:
                return credit + money / price
            if room.is_finite():
                credit, money = credit + room, money - room * price
        return credit
