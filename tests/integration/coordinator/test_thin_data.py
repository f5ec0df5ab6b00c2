"""Homes whose data is thin, coarse or odd must not be told that all is well, nor the opposite."""

import pytest

from tests.integration.support.home import GRID, appliance

UNMETERED = appliance("Heater", source=None, daily_estimate=10)


async def test_estimated_use_runs_the_credit_down_though_nothing_measures_it(home):
    await home.add_wallet(UNMETERED, grid_energy=None, opening_balance=30.0)
    await home.set_mode("off")
    runs_out = home.state("runs_out").state
    await home.wait(days=4)
    assert home.state("balance").attributes["unreported"] == 0
    assert (home.value("balance"), home.state("runs_out").state) == (10, runs_out)


async def test_an_unmetered_appliance_is_taken_to_be_off_while_paused(home):
    await home.add_wallet(UNMETERED, grid_energy=None, opening_balance=0.1)
    assert not home.allowed("Heater")
    await home.wait(hours=10)
    assert home.value("balance") == 0.1


async def test_readings_that_confirm_an_estimate_do_not_double_it(home):
    await home.add_wallet(UNMETERED, grid_energy=None, opening_balance=70.0)
    for day in range(1, 6):
        await home.wait(days=1)
        await home.act("set_balance", balance=70 - 5 * day)
    assert (home.state("status").state, home.value("daily_allowance")) == ("comfortable", 5)


async def test_an_appliances_late_statistics_are_allowed_for(home):
    await home.import_days("supplier:heater", [6] * 4)
    await home.add_wallet(appliance("Heater", source="supplier:heater"), grid_energy=None)
    await home.wait(days=3)
    assert home.state("balance").attributes["unreported"] == pytest.approx(9)


async def test_a_grid_known_by_the_day_leaves_an_appliance_its_own_use(home):
    await home.import_hours(GRID, [12, *[None] * 23] * 5)
    await home.import_hours("sensor.heater", [*[0] * 18, 3, 3, *[0] * 4] * 5)
    await home.add_wallet(appliance("Heater"))
    assert home.state("planned_share", "Heater").attributes["forecast_kwh"] == 6
    assert home.value("daily_allowance") == pytest.approx(6, rel=0.01)


async def test_a_new_grid_meter_that_runs_fast_is_not_called_comfortable(home):
    await home.set(GRID, 100)
    await home.add_wallet(appliance("Fridge", essential=True, daily_estimate=1), opening_balance=20)
    await home.read(101, minutes=60)
    assert home.state("status").state == "learning"
    await home.read(110, minutes=120)
    await home.wait(hours=1)
    assert home.state("status").state == "at_risk"


async def test_a_day_without_use_does_not_overrule_an_estimate(home):
    await home.import_days("sensor.dryer", [0, 0])
    await home.add_wallet(appliance("Dryer", daily_estimate=4))
    assert home.state("planned_share", "Dryer").attributes["forecast_kwh"] == 4


async def test_an_hour_of_free_power_does_not_make_the_month_free(home):
    await home.set("sensor.price", 0.5, "GBP/kWh")
    await home.add_wallet(UNMETERED, opening_balance=20.0, price_entity="sensor.price")
    needed = home.value("top_up_needed")
    await home.set("sensor.price", -0.01, "GBP/kWh")
    await home.act("replan")
    assert home.value("top_up_needed") == needed > 0
