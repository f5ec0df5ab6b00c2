"""Random suppliers' rules."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest

from custom_components.prepaid_energy.engine import events as ev
from custom_components.prepaid_energy.engine.errors import RefusedError
from custom_components.prepaid_energy.engine.tariff import PurchaseRules, Tariff
from custom_components.prepaid_energy.engine.wallet import till_of
from tests.engine.support.counted_home import CountedHome


def supplier(random):
    def maybe(high, places=2):
        return Decimal(f"{random.uniform(0.01, high):.{places}f}") * (random.random() < 0.6)

    in_kwh = random.random() < 0.6
    price = Decimal(f"{random.uniform(0.1, 5):.5f}")
    blocks = tuple((Decimal(above), price * (1 + maybe(1))) for above in (50, 100, 350))
    rules = PurchaseRules(
        fee=maybe(5),
        tax_share=maybe(0.3, 5),
        monthly_charge=maybe(200),
        in_kwh=in_kwh,
        price=price if in_kwh else None,
        blocks=blocks[: random.randrange(4)] if in_kwh else (),
        decimals=random.choice([0, 2, 3]),
    )
    tariff = Tariff(
        price=1.0,
        purchase=rules,
        debt_share=maybe(0.9),
        daily_debt=maybe(2),
        debt_owed=maybe(600) or None,
    )
    return CountedHome(tariff, budget=maybe(900) or None)


def standing(home):
    return till_of(home.settings, home.wallet), home.wallet.account.budget_left(home.settings)


@pytest.mark.parametrize("seed", range(60))
def test_the_quoted_cost_is_the_least_that_buys_the_need_and_undo_is_exact(seed):
    random = Random(seed)
    home = supplier(random)
    coin = Decimal(1).scaleb(-home.settings.tariff.purchase.decimals)
    for _ in range(15):
        home.wait(days=random.choice([0, 1, 9, 40]))
        need = Decimal(f"{random.uniform(0.01, 300):.2f}")
        before, balance, due = standing(home), home.wallet.ledger.balance, home.wallet.due
        cost = before[0].cost_of(need)
        with suppress(RefusedError):
            home.send(ev.TopUpRecorded(None, paid=cost - coin))
            assert home.wallet.ledger.balance - balance < need
            home.restart()
            home.send(ev.TopUpUndone())
        assert (standing(home), home.wallet.ledger.balance, home.wallet.due) == (
            before,
            balance,
            due,
        )
        home.send(ev.TopUpRecorded(None, paid=cost))
        assert home.wallet.ledger.balance - balance >= need
        assert home.wallet.ledger.adds_up()


def test_a_free_first_block_comes_with_any_payment():
    rules = PurchaseRules(in_kwh=True, price=Decimal(0), blocks=((Decimal(50), Decimal(2)),))
    home = CountedHome(Tariff(price=1.0, purchase=rules))
    till = till_of(home.settings, home.wallet)
    assert (till.buy(Decimal(20)).credited, till.cost_of(Decimal(70))) == (60, 40)
    assert replace(till, bought_kwh=Decimal(50)).buy(Decimal(20)).credited == 10
