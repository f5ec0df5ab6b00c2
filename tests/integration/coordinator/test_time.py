"""Clock changes, restarts and outages."""

from datetime import timedelta

import pytest

from tests.integration.support.accounts import kwh_by_day, ledger, open_wallet, shown
from tests.integration.support.home import GRID, START, appliance


@pytest.mark.parametrize(
    ("zone", "evening", "days"),
    [
        ("Europe/London", "2026-03-28T22:00Z", ["2026-03-29", "2026-03-30"]),
        ("Europe/London", "2026-10-24T21:00Z", ["2026-10-25", "2026-10-26"]),
        ("America/Santiago", "2026-09-06T02:00Z", ["2026-09-06", "2026-09-07"]),
    ],
)
async def test_clock_change_brings_one_new_day_and_one_charge(home, zone, evening, days):
    await home.hass.config.async_set_time_zone(zone)
    home.freezer.move_to(evening)
    await open_wallet(home, daily_charge=0.55)
    home.activities.clear()
    for _ in range(30):
        await home.wait(hours=1)
    assert [entry["date"] for entry in await ledger(home, "daily_charge")] == days
    assert (home.value("balance"), len(home.activity("planned"))) == (98.9, 2)


@pytest.mark.parametrize("meter_is_slow_to_return", [False, True])
async def test_use_while_stopped_is_charged_once_on_its_days(home, meter_is_slow_to_return):
    await open_wallet(home, reading=100, price=1, daily_charge=0.5)
    await home.wait(hours=23)
    await home.stop()
    await home.wait(hours=3)
    await home.set(GRID, "unavailable" if meter_is_slow_to_return else 104)
    await home.start()
    await home.set(GRID, 104)
    await home.restart()
    assert home.value("balance") == 95.5
    assert await kwh_by_day(home) == [1.3333, 2.6667]


@pytest.mark.parametrize("wrong_by", [0, -20000, -2, 400])
async def test_each_missed_charge_is_taken_once_whatever_the_clock_says_at_boot(home, wrong_by):
    await open_wallet(home, appliance("Lamp", daily_estimate=1), reading=100, daily_charge=0.55)
    await home.stop()
    home.freezer.move_to(START + timedelta(days=3 + wrong_by))
    await home.set(GRID, 102)
    await home.start()
    home.freezer.move_to(START + timedelta(days=3, minutes=5))
    await home.act("replan")
    assert (home.value("balance"), home.allowed("Lamp")) == (97.35, True)
    await home.restart()
    assert len(await ledger(home, "daily_charge")) == 3


async def test_ledger_keeps_thirteen_months_and_brings_the_rest_forward(home):
    await open_wallet(home, opening_balance=500, daily_charge=0.55)
    for _ in range(10):
        await home.wait(days=60)
    first, *kept = await ledger(home)
    assert (first["kind"], home.value("balance")) == ("brought_forward", 170)
    assert 397 <= len(kept) < 500


async def test_use_before_a_restart_still_counts_towards_a_pause(home):
    heater = appliance("Heater", source=GRID, daily_estimate=2)
    await open_wallet(home, heater, price=1, grid_energy=None, strategy="published")
    assert (home.value("daily_allowance"), home.value("threshold", "Heater")) == (2, 0)
    await home.read(1.7)
    await home.restart()
    assert home.allowed("Heater")
    await home.read(2.1)
    assert (await shown(home, "spent_today"), home.allowed("Heater")) == (2.1, False)
    await home.restart()
    assert not home.allowed("Heater")
