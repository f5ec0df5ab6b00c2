"""Each tariff, in the balance and in the plan."""

from datetime import timedelta
from itertools import pairwise

import pytest

from tests.integration.support.accounts import PRICE, edit, ledger, open_wallet, plan, shown
from tests.integration.support.home import GRID, START, appliance

NIGHT = "sensor.night"
OFF_PEAK = {"off_peak_price": 0.1, "off_peak_hours": [{"from": "23:30:00", "until": "06:00:00"}]}
AT_NIGHT = ([1] * 4 + [0] * 20) * 3
BY_DAY = ([0] * 12 + [1] * 4 + [0] * 8) * 3


async def usual_costs(home):
    """Return what each day ahead is expected to cost."""
    balances = [balance for _, balance in (await plan(home))["chart"]["usual"]]
    return [round(a - b, 2) for a, b in pairwise(balances)]


@pytest.mark.parametrize(
    ("price", "unit"),
    [(24.5, "p/kWh"), (24.5, "c/kWh"), (245, "GBP/MWh"), (0.000245, "£/Wh"), (0.245, None)],
)
async def test_price_in_any_unit(home, price, unit):
    await home.set(PRICE, price, unit)
    await open_wallet(home, price=None, price_entity=PRICE)
    await home.read(2)
    assert await shown(home) == 99.51


async def test_last_good_price_holds_and_a_negative_one_is_honoured(home):
    await home.set(PRICE, 0.3, "GBP/kWh")
    await open_wallet(home, price_entity=PRICE)
    await home.set(PRICE, 9, "kWh")
    await home.set(PRICE, "unavailable", None)
    await home.restart()
    await home.read(2)
    await home.set(PRICE, -0.05, "GBP/kWh")
    await home.read(4)
    assert await shown(home) == 99.5


async def test_energy_is_charged_at_the_price_in_force_when_it_was_used(home):
    await home.set(PRICE, 0.2, "GBP/kWh")
    await open_wallet(home, price_entity=PRICE)
    await home.read(0.6, source=PRICE, unit="GBP/kWh", minutes=45)
    await home.read(4, minutes=15)
    assert await shown(home) == 98.8


async def test_plan_follows_the_sensors_usual_day(home):
    await home.set(PRICE, 0.1, "GBP/kWh")
    await open_wallet(home, price_entity=PRICE)
    for _ in range(3):
        await home.read(0.4, source=PRICE, unit="GBP/kWh", minutes=6 * 60)
        await home.read(0.1, source=PRICE, unit="GBP/kWh", minutes=18 * 60)
    await home.import_hours(GRID, [a + b for a, b in zip(AT_NIGHT, BY_DAY, strict=True)])
    assert set(await usual_costs(home)) == {4 * 0.1 + 4 * 0.4}


async def test_plan_follows_a_price_that_has_simply_risen(home):
    await home.import_days(GRID, [10] * 3)
    await home.set(PRICE, 0.2, "GBP/kWh")
    await open_wallet(home, price_entity=PRICE)
    await home.set(PRICE, 0.3, "GBP/kWh")
    assert set(await usual_costs(home)) == {3}


async def test_off_peak_hours(home):
    await home.import_hours("sensor.boiler", AT_NIGHT)
    await home.import_hours("sensor.oven", BY_DAY)
    await open_wallet(home, appliance("Boiler"), appliance("Oven"), **OFF_PEAK)
    assert [a["forecast_cost"] for a in (await plan(home))["appliances"]] == [0.4, 2]
    await home.read(1, minutes=5 * 60 + 30)
    await home.read(3, minutes=60)
    assert await shown(home) == 100 - 2 * 0.1 - 0.5


async def test_price_for_each_register(home):
    await home.import_hours(NIGHT, AT_NIGHT)
    await home.import_hours(GRID, BY_DAY)
    for source in (NIGHT, "sensor.heater"):
        await home.set(source, 0)
    cheap = [{"source": NIGHT, "price": 0.1}]
    await open_wallet(home, appliance("Heater"), grid_energy=[GRID, NIGHT], register_prices=cheap)
    assert set(await usual_costs(home)) == {2.4}
    await home.read(2, source=NIGHT)
    await home.read(1, source="sensor.heater")
    await home.read(2)
    await home.read(2, source="sensor.heater")
    (day,) = await ledger(home, "energy")
    assert (day["amount"], day["appliances"][0]["cost"]) == (-1.2, 0.6)


async def test_registers_need_no_main_price(home):
    await open_wallet(home, price=None, register_prices=[{"source": GRID, "price": 0.1}])
    await home.read(2)
    assert await shown(home) == 99.8


async def test_rising_blocks_count_the_month_before_set_up_and_start_again(home):
    home.freezer.move_to(START + timedelta(days=24))
    await home.import_days(GRID, [10] * 3)
    await open_wallet(home, blocks=[{"above_kwh": 35, "price": 1}, {"above_kwh": 50, "price": 2}])
    assert (await usual_costs(home))[:4] == [7.5, 10, 20, 5]
    await home.read(8, minutes=60)
    await home.restart()
    await home.read(22, minutes=60)
    assert await shown(home) == 100 - 5 * 0.5 - 15 - 2 * 2
    await home.read(24, minutes=3 * 24 * 60)
    assert await shown(home) == 77.5


@pytest.mark.parametrize("charge", ["daily_charge", "daily_debt"])
async def test_fixed_charge_is_taken_each_day(home, charge):
    await open_wallet(home, opening_balance=10, **{charge: 0.55})
    for _ in range(4):
        await home.wait(days=1)
    assert home.value("balance") == 7.8
    assert len(await ledger(home, charge)) == 4


async def test_share_of_a_top_up_goes_to_debt(home):
    await open_wallet(home, debt_percent=25)
    await home.act("top_up", amount=40)
    assert home.value("balance") == 130
    assert [entry["amount"] for entry in await ledger(home)] == [100, 40, -10]
    await home.act("undo_top_up")
    assert home.value("balance") == 100


async def test_running_out_counts_fixed_charges(home):
    await home.import_days(GRID, [12] * 5)
    await open_wallet(home, opening_balance=19, daily_charge=1.5, daily_debt=0.5)
    # Two days at 6, two midnights at 2, and half of the third day.
    assert home.state("runs_out").state == "2026-02-04T12:00:00+00:00"


@pytest.mark.parametrize(
    ("tariff", "least"),
    [
        ({}, 40),
        ({"daily_charge": 1, "daily_debt": 1}, 58),
        ({"daily_charge": 2, "debt_percent": 50}, 116),
        ({"blocks": [{"above_kwh": 12, "price": 1}]}, 100),
        ({"emergency_credit": 10}, 40),
        ({"emergency_credit": 10, "plan_emergency_credit": True}, 30),
    ],
)
async def test_paying_the_top_up_needed_is_just_enough(home, tariff, least):
    await home.import_days(GRID, [12] * 5)
    await home.import_days("sensor.heater", [10] * 5)
    await open_wallet(home, appliance("Heater"), opening_balance=20, **tariff)
    needed = home.value("top_up_needed")
    assert least <= needed < 1.2 * least
    assert (await home.act("preview", response=True, amount=needed - 0.01))["top_up_needed"] > 0
    await home.act("top_up", amount=needed)
    assert (home.state("status").state, home.value("top_up_needed")) == ("comfortable", 0)


@pytest.mark.parametrize("balance", [0, -3])
async def test_empty_or_negative_balance_is_valid_and_repaid_first(home, balance):
    await open_wallet(home, opening_balance=balance, emergency_credit=5)
    assert (home.value("balance"), home.state("status").state) == (balance, "empty")
    assert home.state("balance").attributes["emergency_credit"] == 5
    await home.act("top_up", amount=10)
    assert home.value("balance") == 10 + balance


async def test_new_price_applies_from_when_it_is_set(home):
    await open_wallet(home)
    await home.read(2)
    await edit(home, price=1)
    await home.read(4)
    assert await shown(home) == 97


async def test_kwh_wallet_needs_no_price(home):
    await home.import_days(GRID, [20] * 3)
    await open_wallet(home, wallet_unit="kwh", price=None)
    assert home.state("runs_out").state == "2026-02-07T00:00:00+00:00"
    await home.read(2.5)
    await home.act("top_up", amount="36,4")
    assert home.value("balance") == 133.9
    assert home.state("balance").attributes["unit_of_measurement"] == "kWh"


async def test_rupiah(home):
    home.hass.config.currency = "IDR"
    await home.import_days(GRID, [100] * 3)
    await open_wallet(home, opening_balance=1_000_000, price=1444.7)
    await home.read(10)
    await home.act("top_up", amount="20.000")
    assert home.value("balance") == 1_005_553
    assert home.value("top_up_needed") == round(home.value("top_up_needed")) > 0


async def test_changed_unit_restates_the_ledger(home):
    await open_wallet(home)
    await home.read(4)
    await home.act("top_up", amount=10)
    await edit(home, wallet_unit="kwh", opening_balance=215)
    await home.read(5)
    assert await shown(home) == 214
    assert [entry["amount"] for entry in await ledger(home, "top_up")] == [20]
    assert home.value("spent_today") == 5
    await edit(home, wallet_unit="money", opening_balance=107)
    assert (home.value("balance"), home.value("spent_today")) == (107, 2.5)
