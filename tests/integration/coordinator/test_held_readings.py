"""Readings that wait for the minute lose no energy and delay no pause."""

import random

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP

from tests.integration.support.home import GRID, appliance

DRYER = "sensor.dryer"


async def charged_kwh(home):
    return 2 * (100 - (await home.act("get_ledger", response=True))["balance"])


@pytest.mark.parametrize("seed", range(3))
async def test_a_restless_power_sensor_is_charged_in_full(home, seed):
    chance, watts, kwh = random.Random(seed), 900, 0.0
    await home.set(GRID, watts, "W")
    await home.add_wallet()
    for _ in range(80):
        seconds = chance.choice([0, 1, 1, 2, 7])
        await home.wait(seconds=seconds)
        kwh += max(watts, 0) * seconds / 3_600_000
        watts = chance.choice([-400, 0, 15_000, 20_000]) + chance.random()
        await home.set(GRID, watts, "W")
    assert kwh > 0.1
    assert await charged_kwh(home) == pytest.approx(kwh, abs=2e-4)


async def test_a_power_sensor_pauses_on_the_reading_that_crosses(home):
    await home.set(DRYER, 18_000, "W")
    dryer = appliance("Dryer", daily_estimate=0.5)
    await home.add_wallet(dryer, grid_energy=None, strategy="published")
    # 0.015 kWh each time, so the 34th is the first beyond 0.5, and falls between two minutes.
    for reading in range(1, 35):
        assert home.allowed("Dryer")
        await home.wait(seconds=3)
        await home.set(DRYER, 18_000 + reading % 2, "W")
    assert not home.allowed("Dryer")


async def test_coarse_steps_pause_on_the_one_that_crosses(home):
    await home.set(DRYER, 100)
    dryer = appliance("Dryer", daily_estimate=0.5)
    await home.add_wallet(dryer, grid_energy=None, strategy="published")
    for reading in range(1, 5):
        assert home.allowed("Dryer")
        await home.wait(seconds=12)
        await home.set(DRYER, 100 + 0.15 * reading)
    assert not home.allowed("Dryer")
    assert home.value("balance") == pytest.approx(100 - 0.6 * 0.5)


async def test_what_is_held_is_written_when_home_assistant_stops(home, hass_storage):
    await home.set(GRID, 18_000, "W")
    await home.add_wallet()
    await home.read(18_001, 18_000, 18_001, 0, unit="W", minutes=5 / 60)
    home.hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await home.settle()
    stored = hass_storage[f"prepaid_energy.{home.entry.entry_id}"]["data"]
    assert float(stored["state"]["wallet"]["ledger"]["balance"]) == pytest.approx(99.95, abs=1e-4)
