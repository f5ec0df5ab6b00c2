"""The daily plan, from the real recorder to entities."""

import pytest
from homeassistant.components.energy.data import async_get_manager
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events
from sqlalchemy import event

from tests.integration.support.home import GRID, appliance


async def short_home(home, **data):
    """Ten days of a 2 kWh heater, a 4 kWh dryer and 1 kWh of other use cost 35.00."""
    for source, kwh in (("sensor.heater", 2), ("sensor.dryer", 4), (GRID, 7)):
        await home.import_days(source, [kwh] * 7)
        await home.set(source, 100)
    data = {"opening_balance": 25.0, "strategy": "strict", **data}
    return await home.add_wallet(appliance("Heater", 1), appliance("Dryer", 2), **data)


async def use(home, source, kwh):
    await home.wait(minutes=5)
    for meter in (source, GRID):
        await home.set(meter, float(home.hass.states.get(meter).state) + kwh)
    await home.wait(minutes=1)


async def test_the_published_plan_is_the_papers(home):
    await short_home(home, strategy="published")
    # 20.00 is left after other use: all of the heater, and the dryer's first five days.
    assert home.value("daily_allowance") == pytest.approx(3.0)
    assert home.value("threshold", "Dryer") == 0
    assert home.value("service_factor") == pytest.approx(100 * (2 + 0.5) / 3, abs=0.01)
    await use(home, "sensor.dryer", 6.2)
    assert home.value("virtual_wallet") == pytest.approx(-0.1)
    assert (home.allowed("Heater"), home.allowed("Dryer")) == (False, False)


async def test_use_drains_both_wallets_and_pauses_what_matters_least(home):
    await short_home(home)
    allowance = home.value("daily_allowance")
    assert home.state("status").state == "rationing"
    assert home.value("planned_share", "Heater") == 100
    assert 0 < home.value("planned_share", "Dryer") < 50
    await use(home, "sensor.dryer", 5)
    assert home.value("balance") == 22.5
    assert home.value("spent_today") == 2.5
    assert home.value("virtual_wallet") == pytest.approx(allowance - 2.5, abs=1e-3)
    assert home.allowed("Heater")
    assert (home.allowed("Dryer"), home.reason("Dryer")) == (False, "below_threshold")
    (paused,) = home.activity("paused")
    assert paused["virtual_wallet"] < paused["threshold"]
    assert (paused["appliance"], paused["device_id"]) == ("Dryer", home.device("Dryer"))
    assert (paused["balance"], paused["reason"]) == (22.5, "below_threshold")


async def test_planning_again_makes_no_allowance(home):
    await short_home(home)
    allowance = home.value("daily_allowance")
    await home.wait(hours=12)
    await use(home, "sensor.dryer", 6)
    await home.call("press", "replan")
    await home.restart()
    assert home.value("daily_allowance") == allowance
    assert home.value("spent_today") == 3
    assert not home.allowed("Dryer")
    assert len(home.activity("paused")) == 1


async def test_midnight_plans_once_from_one_query(home, recorder_mock):
    await short_home(home)
    await use(home, "sensor.dryer", 5)
    await home.wait(hours=23, minutes=53)
    plans, statements = len(home.activity("planned")), []
    event.listen(recorder_mock.engine, "before_cursor_execute", lambda *a: statements.append(a[2]))
    await home.wait(minutes=1)
    await home.wait(minutes=1)
    assert len(home.activity("planned")) == plans + 1
    assert sum("ORDER BY statistics.metadata_id, statistics.start_ts" in s for s in statements) == 1
    assert home.value("spent_today") == 0
    assert home.allowed("Dryer")
    assert [resumed["appliance"] for resumed in home.activity("resumed")] == ["Dryer"]


@pytest.mark.parametrize("way", ["entity", "action", "order", "subentry"])
async def test_a_new_priority_plans_again_at_once(home, way):
    entry = await short_home(home)
    running = entry.runtime_data
    if way == "entity":
        await home.call("set_value", "priority", "Heater", value=3)
    elif way == "action":
        await home.act("set_priority", device_id=home.device("Heater"), priority=3)
    elif way == "order":
        await home.act("set_order", device_id=home.device("Dryer"))
    else:
        heater = home.subentry("Heater")
        data = {**heater.data, "priority": 3}
        home.hass.config_entries.async_update_subentry(entry, heater, data=data)
        await home.settle()
    assert home.value("threshold", "Heater") > home.value("threshold", "Dryer")
    assert home.value("priority", "Heater") == home.subentry("Heater").data["priority"] > 1
    assert len(home.activity("planned")) == 2
    assert entry.runtime_data is running


async def test_buying_what_is_needed_ends_rationing(home):
    await short_home(home)
    await use(home, "sensor.dryer", 5)
    await home.act("top_up", amount=home.value("top_up_needed"))
    assert home.state("status").state == "comfortable"
    assert (home.value("top_up_needed"), home.value("service_factor")) == (0, 100)
    assert home.allowed("Dryer")


async def test_mode_off_allows_everything_and_is_remembered(home):
    await short_home(home, opening_balance=1.0)
    assert home.state("mode").state == "notify"
    assert home.state("status").state == "at_risk"
    assert not home.allowed("Heater")
    await home.set_mode("off")
    await home.restart()
    assert (home.allowed("Heater"), home.reason("Heater")) == (True, "mode_off")


async def test_nothing_is_paused_on_a_guess_until_statistics_come(home):
    await home.set("sensor.heater", 5)
    await home.add_wallet(appliance("Heater"), grid_energy=None, opening_balance=2.0)
    await home.read(6, source="sensor.heater")
    assert home.state("status").state == home.reason("Heater") == "learning"
    assert home.state("virtual_wallet").state == home.state("runs_out").state == "unknown"
    assert home.value("balance") == 1.5
    assert home.state("balance").attributes["other_use_unseen"]
    await home.wait(hours=1)
    assert len(home.activity("planned")) == 1
    await home.import_days("sensor.heater", [3, 3])
    await home.wait(hours=1)
    assert home.state("status").state == "rationing"


async def test_meters_write_once_a_minute_but_a_pause_is_immediate(home):
    await short_home(home)
    changes = async_capture_events(home.hass, "state_changed")
    for second in range(1, 121):
        await home.wait(seconds=1)
        await home.set(GRID, 100 + second / 1000)
    balance = home.entity("balance").entity_id
    assert sum(change.data["entity_id"] == balance for change in changes) == 2
    await home.set(GRID, 105)
    assert not home.allowed("Dryer")
    assert home.value("balance") == 22.5


async def test_update_entity_shows_the_latest_reading(home):
    await short_home(home)
    assert await async_setup_component(home.hass, "homeassistant", {})
    await home.read(100.1, 100.2, minutes=0.1)
    assert home.value("balance") == 24.95
    target = {"entity_id": home.entity("balance").entity_id}
    await home.hass.services.async_call("homeassistant", "update_entity", target, blocking=True)
    assert home.value("balance") == 24.9


async def test_nesting_in_the_energy_dashboard_is_followed(home):
    await short_home(home)
    devices = [
        {"stat_consumption": "sensor.heater", "included_in_stat": "sensor.hall"},
        {"stat_consumption": "sensor.hall", "included_in_stat": "sensor.dryer"},
    ]
    manager = await async_get_manager(home.hass)
    await manager.async_update({"device_consumption": devices})
    await home.act("replan")
    assert home.state("planned_share", "Dryer").attributes["forecast_kwh"] == 2

    loop = {"stat_consumption": "sensor.dryer", "included_in_stat": "sensor.heater"}
    await manager.async_update({"device_consumption": [*devices, loop]})
    await home.act("replan")
    assert home.state("planned_share", "Dryer").attributes["forecast_kwh"] == 4


async def test_a_run_of_small_readings_pauses_on_the_one_that_crosses(home):
    await home.set("sensor.dryer", 100)
    dryer = appliance("Dryer", daily_estimate=0.5)
    await home.add_wallet(dryer, grid_energy=None, strategy="published")
    for reading in range(1, 18):
        assert home.allowed("Dryer")
        await home.wait(seconds=3)
        await home.set("sensor.dryer", 100 + 0.03 * reading)
    assert not home.allowed("Dryer")
    assert home.value("balance") == pytest.approx(100 - 0.51 * 0.5)


async def test_small_readings_outlast_a_refusal_a_glitch_and_a_restart(home):
    await short_home(home)
    await home.read(100.01, 100.02, 100.03, 100.04, minutes=0.05)
    with pytest.raises(ServiceValidationError):
        await home.act("undo_top_up")
    assert (await home.act("preview", response=True))["balance"] == 24.98
    await home.read(0, 100.05, 100.06, minutes=0.05)
    await home.restart()
    assert home.value("balance") == 24.97


async def test_correcting_a_mistyped_top_up_is_not_taken_for_unseen_use(home):
    await short_home(home, opening_balance=50.0)
    await home.wait(days=5)
    await home.act("top_up", amount=200)
    for _ in range(2):
        await home.act("set_balance", balance=70)
        assert home.state("status").state == "comfortable"
        await home.wait(days=1)


async def test_pausing_an_unmetered_appliance_does_not_shrink_everything_else(home):
    await home.import_days(GRID, [10] * 5)
    heater = appliance("Heater", source=None, daily_estimate=6)
    await home.add_wallet(heater, opening_balance=10.0)
    assert not home.allowed("Heater")
    await home.wait(days=3)
    await home.import_days(GRID, [10] * 5 + [4] * 3)
    await home.act("replan")
    assert home.value("daily_allowance") == pytest.approx(4 * 0.5)


async def test_an_appliances_reading_does_not_hold_back_the_grids(home):
    await short_home(home)
    await home.read(100.2, source="sensor.heater")
    await home.set(GRID, 100.2)
    assert home.value("balance") == 24.9


async def test_making_a_paused_appliance_essential_resumes_it(home):
    entry = await short_home(home, opening_balance=1.0)
    heater = home.subentry("Heater")
    data = {**heater.data, "essential": True}
    home.hass.config_entries.async_update_subentry(entry, heater, data=data)
    await home.settle()
    assert [(a["appliance"], a["reason"]) for a in home.activity("resumed")] == [
        ("Heater", "essential")
    ]


async def test_an_answer_just_after_midnight_has_the_new_days_plan(home):
    await short_home(home)
    home.freezer.tick(86400)
    assert (await home.act("preview", response=True, amount=100))["status"] == "comfortable"
