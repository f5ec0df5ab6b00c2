"""A meter that should have counted, and has not, is allowed for and named."""

import pytest

from tests.integration.support.accounts import open_wallet
from tests.integration.support.home import GRID, START, appliance
from tests.integration.support.records import DAY, SUPPLIER, publish, record_watts

HEATER = "sensor.heater"


@pytest.mark.parametrize("weekly", [None, 49])
async def test_new_house_counter_that_freezes_is_late(home, weekly):
    await open_wallet(home, opening_balance=30, weekly_spend=weekly)
    await home.read(0.4, 0.8, minutes=60)
    for _ in range(6):
        await home.wait(hours=9)
    assert home.state("balance").attributes["unreported"] > 9
    assert home.state("status").state != "comfortable"
    assert "source_silent" in home.repairs()


async def test_time_that_a_new_counter_never_makes_up_is_estimated(home):
    await open_wallet(home, price=1)
    await home.read(0.4, 0.8, 1.2, minutes=60)
    await home.wait(minutes=5)
    await home.wait(hours=48)
    await home.read(1.3)
    await home.wait(minutes=1)
    assert home.value("balance") == pytest.approx(100 - 1.3 - 19.2, abs=1)


@pytest.mark.parametrize("house", [GRID, SUPPLIER, None])
@pytest.mark.parametrize(("value", "unit"), [(5, "kWh"), (0, "W")])
async def test_plug_that_was_used_every_day_and_shows_nothing_for_two(home, house, value, unit):
    await home.import_days(HEATER, [3] * 7)
    await home.set(HEATER, value, unit)
    if house == GRID:
        await home.import_days(GRID, [12] * 7)
    await open_wallet(home, appliance("Heater"), grid_energy=house and [house])
    for half_days in range(1, 5):
        assert "source_silent" not in home.repairs()
        await home.read(6 * half_days, minutes=11 * 60 + 45)
        if house == SUPPLIER:
            await publish(home, START, [0.5] * (11 * half_days))
    await home.wait(minutes=20)
    assert home.repairs() == ["source_silent"]


async def test_plug_that_is_seldom_used_may_rest(home):
    await home.import_days(GRID, [12] * 14)
    await home.import_days(HEATER, [3, 0, 0, 0, 0, 0, 0] * 2)
    await home.set(HEATER, 5)
    await open_wallet(home, appliance("Heater"))
    await home.read(*range(6, 37, 6), minutes=12 * 60)
    assert home.repairs() == []


async def test_daily_sensor_that_is_unavailable_while_off_may_not_stay_so(home):
    await record_watts(home, HEATER, START - 7 * DAY, ([None] * 18 + [900] * 4 + [None] * 2) * 7)
    await home.import_days(GRID, [12] * 7)
    await home.set(HEATER, 900, "W")
    await open_wallet(home, appliance("Heater"))
    for watts in (900, "unavailable", "unavailable", 900, 900, "unavailable"):
        await home.read(watts, source=HEATER, unit="W", minutes=10)
    await home.read(6, 12, 18, minutes=12 * 60)
    assert home.repairs() == []
    await home.read(24, minutes=11 * 60)
    assert home.repairs() == ["source_silent"]
