"""The settings that a wallet sees only if it looks for them."""

import pytest

from tests.integration.support.home import GRID, appliance
from tests.integration.support.screens import Screens

NIGHT = {"from": "16:00:00", "until": "10:00:00"}
DAY = {"from": "09:00:00", "until": "16:00:00"}
LOW, HIGH = {"above_kwh": 100, "price": 4}, {"above_kwh": 400, "price": 5}


@pytest.fixture(autouse=True)
async def sensors(home):
    await home.set(GRID, 1000)
    await home.set("weather.home", "sunny", None)


async def change(home, screen, **typed):
    return await (await Screens.settings(home, screen)).submit(**typed)


def units(screens):
    return {name: field.config.get("unit_of_measurement") for name, field in screens.fields.items()}


@pytest.mark.parametrize(
    ("unit", "screen", "typed"),
    [
        ("money", "usual_use", {"weekly_spend": 20, "weather_entity": "weather.home"}),
        ("money", "budget", {"budget": 50}),
        ("money", "purchase", {"purchase_tax_percent": 4.288, "monthly_charge": 124.2}),
        (
            "kwh",
            "purchase",
            {"purchase_fee": 3, "purchase_price": 3, "purchase_blocks": [LOW, HIGH]},
        ),
        ("money", "debt", {"debt_percent": 50, "debt_owed": 30, "emergency_as_margin": True}),
        ("money", "cut_off", {"friendly_hours": [NIGHT], "friendly_weekends": True}),
        ("kwh", "cut_off", {"cut_off_at": -5}),
        ("money", "prices", {"off_peak_standard_time": True}),
    ],
)
async def test_each_is_kept_and_can_be_cleared_again(home, unit, screen, typed):
    await home.add_wallet(wallet_unit=unit)
    before = dict(home.entry.data)
    await change(home, screen, **typed)
    assert home.entry.data == before | typed
    assert (await Screens.settings(home, screen)).values == typed
    await change(home, screen, **dict.fromkeys(typed))
    assert home.entry.data == before
    assert home.value("balance") == 100


@pytest.mark.parametrize(
    ("screen", "typed", "field", "cause"),
    [
        ("usual_use", {"weekly_spend": 0}, "weekly_spend", "above zero"),
        ("budget", {"budget": -5}, "budget", "above zero"),
        ("budget", {"budget": float("inf")}, "budget", "from 0 to"),
        ("purchase", {"purchase_fee": -1}, "purchase_fee", "from 0 to"),
        ("purchase", {"monthly_charge": -1}, "monthly_charge", "from 0 to"),
        ("purchase", {"purchase_tax_percent": 100}, "purchase_tax_percent", "from 0 to 99"),
        ("purchase", {"purchase_price": 0}, "purchase_price", "above zero"),
        ("purchase", {"purchase_blocks": [LOW]}, "purchase_price", "before the blocks begin"),
        *(
            ("purchase", {"purchase_price": 3, "purchase_blocks": rows}, "purchase_blocks", cause)
            for rows, cause in [
                ([HIGH, LOW], "out of order"),
                ([LOW, LOW], "out of order"),
                ([LOW | {"price": 0}], "above zero"),
                ([LOW | {"above_kwh": -1}], "from 0 to"),
            ]
        ),
        ("debt", {"debt_owed": -1}, "debt_owed", "from 0 to"),
        ("cut_off", {"cut_off_at": float("-inf")}, "cut_off_at", "from -1"),
        ("cut_off", {"friendly_hours": [DAY | {"until": "09:00"}]}, "friendly_hours", "different"),
        ("cut_off", {"friendly_hours": [NIGHT, DAY]}, "friendly_hours", "the whole day"),
    ],
)
async def test_a_refusal_names_its_cause_and_changes_nothing(home, screen, typed, field, cause):
    await home.add_wallet(wallet_unit="kwh")
    before = home.entry.data
    await (await Screens.settings(home, screen)).expect_refusal(typed, field, cause)
    assert home.entry.data == before


async def test_a_kwh_wallets_money_fields_say_money_and_the_rest_kwh(home):
    await home.add_wallet(wallet_unit="kwh")
    shown = {}
    for screen in ("usual_use", "budget", "purchase", "debt", "cut_off"):
        shown |= units(await Screens.settings(home, screen))
    assert {name for name, unit in shown.items() if unit == "GBP"} == {
        *("budget", "purchase_fee", "monthly_charge", "debt_owed")
    }
    assert {name for name, unit in shown.items() if unit == "kWh"} == {
        *("weekly_spend", "daily_debt", "emergency_credit", "cut_off_at")
    }


async def test_a_money_wallet_is_not_asked_what_a_kwh_costs_to_buy(home):
    await home.add_wallet()
    screens = await Screens.settings(home, "purchase")
    assert list(screens.fields) == ["purchase_fee", "purchase_tax_percent", "monthly_charge"]


async def test_another_unit_asks_again_for_the_amounts_that_were_set_and_keeps_money(home):
    await home.add_wallet(grid_energy=None, price=None, weekly_spend=20, cut_off_at=2, budget=50)
    screens = await change(home, "wallet", wallet_unit="kwh")
    assert list(screens.fields) == ["opening_balance", "weekly_spend", "cut_off_at", "price"]
    assert screens.values == {}
    typed = {"opening_balance": "200", "weekly_spend": 0}
    await screens.expect_refusal(typed, "weekly_spend", "above zero")
    await screens.submit(weekly_spend=40, price=0.5)
    await screens.submit()
    kept = [home.entry.data.get(key) for key in ("weekly_spend", "cut_off_at", "budget")]
    assert (kept, home.value("balance")) == ([40, None, 50], 200)


@pytest.mark.parametrize(
    "has",
    [{"grid_energy": [GRID]}, {"blocks": [LOW]}, {"appliance": appliance("TV")}],
)
async def test_the_price_cannot_be_cleared_while_anything_needs_it(home, has):
    settings = {"grid_energy": None} | has
    await home.add_wallet(*filter(None, [settings.pop("appliance", None)]), **settings)
    screens = await Screens.settings(home, "meter")
    await screens.expect_refusal({"price": None}, "price", "Type the price")


async def test_blocks_need_a_main_price(home):
    await home.add_wallet(grid_energy=None, price=None)
    screens = await Screens.settings(home, "prices")
    assert "register_prices" not in screens.fields
    await screens.expect_refusal({"blocks": [LOW]}, "base", "main price")


async def test_what_is_still_owed_is_shown_and_saving_the_screen_does_not_restart_it(home):
    await home.add_wallet()
    assert "You now owe" not in (await Screens.settings(home, "debt")).text
    await change(home, "debt", debt_percent=50, debt_owed=30)
    await home.act("top_up", amount=25)
    await change(home, "debt", emergency_credit=5)
    assert "You now owe about £17.50." in (await Screens.settings(home, "debt")).text
    await change(home, "debt", debt_owed=40)
    assert "You now owe about £40.00." in (await Screens.settings(home, "debt")).text


async def test_purchase_rules_typed_here_price_the_next_top_up(home):
    """B1."""
    await home.add_wallet(wallet_unit="kwh")
    blocks = [{"above_kwh": 100, "price": 4.00936}]
    await change(home, "purchase", purchase_price=3.42585, purchase_blocks=blocks)
    await home.act("top_up", paid=200)
    assert home.value("balance") == pytest.approx(158.4, abs=0.05)
