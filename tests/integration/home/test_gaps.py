"""What was recorded while nobody watched, or by a source that misled, is no part of a forecast."""

from datetime import timedelta

import pytest

from tests.integration.support.accounts import ledger
from tests.integration.support.home import GRID, START, appliance
from tests.integration.support.records import (
    DAY,
    forecast_a_day,
    forecast_of,
    record_watts,
)

HEATER = "sensor.heater"
# Four kWh, in the evening.
EVENING = [0] * 18 + [1100, 900, 1000, 1000] + [0] * 2


@pytest.mark.parametrize("wallet_first", [True, False])
async def test_rows_made_up_for_a_stop_are_gaps(home, wallet_first):
    """M21."""
    await home.set(HEATER, 0, "W")
    if wallet_first:
        await record_watts(home, HEATER, START - 2 * DAY, EVENING * 2)
        await home.add_wallet(appliance("Heater"), grid_energy=None)
        await home.wait(hours=21)
        await home.stop()
    else:
        await record_watts(home, HEATER, START - 5 * DAY, EVENING * 5)
        await home.wait(hours=21)
    await home.wait(hours=24)
    await record_watts(home, HEATER, START, EVENING[:21] + [1000] * 24 + EVENING[21:])
    await (home.start() if wallet_first else home.add_wallet(appliance("Heater"), grid_energy=None))
    await home.wait(hours=3)
    assert await forecast_of(home, "Heater") == pytest.approx(4, abs=0.01)


@pytest.mark.parametrize(("during", "usual"), [(0, 12), (1.5, 18)])
async def test_a_stop_is_a_gap_only_if_the_meter_said_nothing_in_it(home, during, usual):
    await home.set(GRID, 0)
    await home.add_wallet()
    await home.wait(hours=36)
    await home.stop()
    await home.wait(hours=12)
    await home.import_hours(GRID, [0.5] * 36 + [during] * 12)
    await home.start()
    assert await forecast_a_day(home) == pytest.approx(usual, abs=1)


@pytest.mark.parametrize("hours", [6, 30])
async def test_hours_without_power_are_gaps_for_every_source(home, hours):
    for source, kwh in ((GRID, 0.5), (HEATER, 0.25)):
        await home.import_hours(source, [kwh] * 100 + [0] * hours + [kwh] * 10)
    await home.add_wallet(appliance("Heater"))
    assert (await forecast_a_day(home), await forecast_of(home, "Heater")) == pytest.approx((12, 6))


async def test_hours_that_the_sun_paid_for_are_no_power_cut(home):
    await home.import_hours(GRID, [0.5] * 106 + [0] * 6 + [0.5] * 8)
    await home.import_hours(HEATER, [0.25] * 120)
    await home.add_wallet(appliance("Heater"))
    assert await forecast_a_day(home) < 11.5


async def test_negative_history_is_not_a_thrifty_home(home):
    """M20."""
    await record_watts(home, GRID, START - 6 * DAY, [500] * 72 + [-450, -550] * 36)
    await home.set(GRID, -500, "W")
    await home.add_wallet()
    assert await forecast_a_day(home) == pytest.approx(12)


async def test_history_that_falls_as_often_as_it_rises_is_not_a_thrifty_home(home):
    """M20."""
    await home.import_hours(GRID, [0.5] * 48 + [-0.1, 0.2, -0.2, 0.1] * 12)
    await home.set(GRID, 0.5)
    await home.add_wallet()
    assert await forecast_a_day(home) == pytest.approx(12)


async def test_what_a_meter_of_increments_recorded_is_not_forecast(home):
    """M20."""
    await home.import_days(GRID, [2] * 4)
    await home.set(GRID, 0.5)
    await home.add_wallet(weekly_spend=42)
    await home.read(*[0.3, 0.6] * 4, minutes=30)
    assert await forecast_a_day(home) == pytest.approx(12)


async def test_stale_power_is_recorded_as_nothing(home):
    """M14."""
    await record_watts(home, HEATER, START - 2 * DAY, EVENING * 2)
    await home.set(HEATER, 1000, "W")
    await home.set("switch.heater", "off", None)
    await home.add_wallet(appliance("Heater", switch_entity="switch.heater"), grid_energy=None)
    await home.wait(hours=18)
    await home.set("switch.heater", "on", None)
    await home.wait(hours=4)
    await home.set("switch.heater", "off", None)
    await record_watts(home, HEATER, START, [1000] * 18 + EVENING[18:22] + [1000] * 2)
    await home.wait(hours=2)
    assert await forecast_of(home, "Heater") == pytest.approx(4)


async def test_days_total_is_not_forecast_for_the_hour_that_it_arrives_in(home):
    """M19."""
    await home.import_hours(GRID, ([0] * 7 + [12] + [0] * 16) * 4)
    await home.set(GRID, 12)
    await home.add_wallet(opening_balance=3)
    assert home.state("runs_out").state == (START + timedelta(hours=12)).isoformat()


@pytest.mark.parametrize("house", [None, [GRID]])
@pytest.mark.parametrize("minutes_past", [0, 30])
async def test_sensor_that_is_unavailable_whenever_it_is_off(home, house, minutes_past):
    """M23."""
    first = 18 * 12 + minutes_past // 5
    day = [150 if first <= n < first + 48 else None for n in range(288)]
    hours = [150 if any(day[n : n + 12]) else None for n in range(0, 288, 12)]
    await record_watts(home, "sensor.tv", START - 7 * DAY, hours * 7)
    await record_watts(home, "sensor.tv", START - 2 * DAY, day * 2, timedelta(minutes=5))
    await home.import_days(GRID, [12] * 7)
    await home.set(GRID, 0)
    await home.set("sensor.tv", "unavailable", "W")
    await home.add_wallet(appliance("TV"), grid_energy=house)
    assert await forecast_of(home, "TV") == pytest.approx(0.6, abs=0.01)
    await home.read(150, source="sensor.tv", unit="W", minutes=18 * 60)
    await home.read("unavailable", source="sensor.tv", unit="W", minutes=4 * 60)
    await home.wait(hours=1)
    (today,) = await ledger(home, "energy")
    assert [used["kwh"] for used in today["appliances"]] == [0.6]


async def test_outages_of_a_sensor_that_is_always_on_stay_gaps(home):
    await record_watts(home, "sensor.fridge", START - 5 * DAY, [50] * 48 + [None] * 24 + [50] * 48)
    await home.add_wallet(appliance("Fridge"), grid_energy=None)
    assert await forecast_of(home, "Fridge") == pytest.approx(1.2)
