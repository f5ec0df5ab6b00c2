"""Repairs appear, can be acted on, and clear themselves. Doubtful data pauses nothing."""

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from tests.integration.support.accounts import BALANCE, PRICE, open_wallet, register, shown
from tests.integration.support.home import DOMAIN, GRID, appliance


@pytest.fixture
async def home(home):
    """A home whose grid meter has statistics."""
    await home.import_days(GRID, [6])
    return home


async def start_fix(home, key):
    assert await async_setup_component(home.hass, "repairs", {})
    issues = ir.async_get(home.hass).issues.values()
    issue = next(issue for issue in issues if issue.translation_key == key)
    flow = await repairs_flow_manager(home.hass).async_init(
        DOMAIN, data={"issue_id": issue.issue_id}
    )

    async def answer(**data):
        result = await repairs_flow_manager(home.hass).async_configure(flow["flow_id"], data)
        await home.settle()
        return result

    return answer


async def test_source_that_is_gone(home):
    await open_wallet(home, reading=200)
    assert home.repairs() == []
    home.hass.states.async_remove(GRID)
    await home.wait(minutes=1)
    assert home.repairs() == ["source_gone"]
    await home.read(203)
    assert (await shown(home), home.repairs()) == (98.5, [])


@pytest.mark.parametrize(("value", "hours"), [("unavailable", 4), (200, 13)])
async def test_grid_meter_that_is_silent_or_frozen(home, value, hours):
    await open_wallet(home, reading=200)
    await home.set(GRID, value)
    await home.wait(hours=hours)
    assert home.repairs() == []
    await home.wait(hours=hours)
    assert home.repairs() == ["source_silent"]
    await home.read(203)
    assert (await shown(home), home.repairs()) == (98.5, [])


async def test_statistics_that_stop_coming(home):
    await home.import_days("supplier:import", [6])
    await home.add_wallet(grid_energy=["supplier:import"])
    await home.wait(days=4)
    assert home.repairs() == []
    await home.wait(days=2)
    assert home.repairs() == ["source_silent"]
    await home.import_days("supplier:import", [6] * 6 + [None])
    await home.wait(minutes=15)
    assert home.repairs() == []


@pytest.mark.parametrize(("value", "days"), [(40, 6), ("unknown", 2)])
async def test_balance_sensor_that_is_stuck_or_silent(home, value, days):
    await home.set(BALANCE, 40, "GBP")
    await open_wallet(home, balance_entity=BALANCE)
    await home.set(BALANCE, value, "GBP")
    await home.read(4, minutes=days * 24 * 60)
    await home.wait(minutes=1)
    assert home.repairs() == ["source_silent"]
    await home.read(38, source=BALANCE, unit="GBP")
    assert (await shown(home), home.repairs()) == (38, [])


async def test_source_without_statistics(home):
    await home.set("sensor.heater", 0)
    await home.set("sensor.kettle", 0)
    await home.set("sensor.new", 0, state_class="total_increasing")
    appliances = appliance("Heater"), appliance("Kettle", daily_estimate=1), appliance("New")
    await open_wallet(home, *appliances)
    assert home.repairs() == ["no_statistics"]
    await home.import_days("sensor.heater", [2])
    await home.wait(hours=1)
    assert home.repairs() == []


async def test_new_sensor_is_given_a_day_to_have_statistics(home):
    await home.add_wallet(appliance("Heater"), grid_energy=None, next_top_up=home.day(30))
    await home.wait(days=5)
    register(home, "sensor.heater")
    await home.set("sensor.heater", 0, state_class="total_increasing")
    await home.wait(minutes=1)
    assert home.repairs() == []
    await home.wait(days=1)
    assert home.repairs() == ["no_statistics"]


async def test_missing_price_loses_no_energy(home):
    await home.set(PRICE, "unknown", "GBP/kWh")
    await open_wallet(home, price=None, price_entity=PRICE)
    await home.read(2, 4, minutes=7 * 60)
    assert (await shown(home), home.repairs()) == (100, ["no_price"])
    await home.set(PRICE, 0.25, "GBP/kWh")
    assert (await shown(home), home.repairs()) == (99, [])


@pytest.mark.parametrize("by_sensor", [False, True])
@pytest.mark.parametrize("true_cost", [0.5, 4])
async def test_balance_that_keeps_disagreeing(home, true_cost, by_sensor):
    await home.set(BALANCE, 100, "GBP")
    await open_wallet(home, balance_entity=BALANCE if by_sensor else None)
    balance, seen = 100, []
    for count, cost in enumerate([true_cost] * 3 + [2], 1):
        await home.read(4 * count, minutes=180)
        balance -= cost
        await home.set(BALANCE, balance, "GBP")
        if not by_sensor:
            await home.act("set_balance", balance=balance)
        await home.wait(minutes=1)
        seen.append(home.repairs())
    assert seen == [[], [], ["balance_disagrees"], []]


async def test_unknown_balance_is_asked_for_and_pauses_nothing(home):
    await open_wallet(
        home, appliance("Heater", source=None, daily_estimate=4), opening_balance=None
    )
    await home.read(10)
    assert (home.state("balance").state, home.allowed("Heater")) == ("unknown", True)
    with pytest.raises(ServiceValidationError) as refusal:
        await home.act("top_up", amount=20)
    assert refusal.value.translation_key == "balance_unknown"
    answer = await start_fix(home, "balance_unknown")
    assert (await answer(balance="1,000"))["errors"] == {"base": "ambiguous_amount"}
    assert (await answer(balance="73,50"))["type"] == "create_entry"
    assert (home.value("balance"), home.repairs()) == (73.5, [])


async def test_overdue_top_up_is_asked_about(home):
    await open_wallet(home, next_top_up=home.day(0))
    await home.wait(days=1)
    answer = await start_fix(home, "top_up_overdue")
    assert (await answer(next_top_up=home.day(-1)))["errors"] == {"base": "date_in_past"}
    await answer(next_top_up=home.day(3))
    assert (home.state("next_top_up").state, home.repairs()) == (home.day(3), [])


async def test_fix_gives_up_when_the_wallet_is_not_running(home):
    await open_wallet(home, opening_balance=None)
    answer = await start_fix(home, "balance_unknown")
    await home.stop()
    assert (await answer(balance="5"))["reason"] == "not_loaded"
    await home.hass.config_entries.async_remove(home.entry.entry_id)
    assert home.repairs() == []


@pytest.mark.parametrize(
    ("source", "unit", "usual", "impossible"),
    [("sensor.plug", "kWh", 17.3, 17300), ("sensor.plug", "W", 0, 6553500), (BALANCE, "£", 40, 0)],
)
async def test_nothing_is_newly_paused_while_a_reading_cannot_be_true(
    home, source, unit, usual, impossible
):
    await home.set("sensor.heater", 0)
    await home.set(source, usual, unit)
    appliances = appliance("Heater", daily_estimate=20), appliance("Plug", essential=True)
    sensor = BALANCE if source == BALANCE else None
    await home.add_wallet(*appliances, opening_balance=40, grid_energy=None, balance_entity=sensor)
    await home.read(impossible, source=source, unit=unit)
    await home.read(14, source="sensor.heater")
    await home.wait(minutes=1)
    assert (home.state("balance").attributes["doubtful"], home.allowed("Heater")) == (True, True)
    await home.read(usual, source=source, unit=unit)
    await home.read(28, source="sensor.heater")
    assert not home.allowed("Heater")
