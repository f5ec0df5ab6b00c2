"""Energy is charged once, to the day of its use, however late or unfinished its report."""

from datetime import timedelta

import pytest
from homeassistant.util import dt as dt_util

from tests.integration.support.accounts import kwh_by_day, open_wallet, shown
from tests.integration.support.home import GRID, START
from tests.integration.support.records import DAY, HOUR, SUPPLIER, forecast_a_day, publish


async def move_to_zone(home, zone):
    """Go to the zone's next midnight, and return it."""
    await home.hass.config.async_set_time_zone(zone)
    midnight = dt_util.start_of_local_day() + DAY
    home.freezer.move_to(midnight)
    return midnight


@pytest.mark.parametrize("zone", ["Europe/London", "Asia/Kolkata"])
@pytest.mark.parametrize("earlier", [[], [12, 12]])
async def test_row_for_today_is_what_was_used_so_far(home, zone, earlier):
    """M15."""
    first = await move_to_zone(home, zone) - len(earlier) * DAY
    await home.add_wallet(grid_energy=[SUPPLIER], price=1)
    await home.wait(hours=9, minutes=45)
    await publish(home, first, [*earlier, 5], DAY)
    await home.wait(minutes=15)
    assert (home.value("balance"), await kwh_by_day(home)) == (95, [5])
    await home.act("set_balance", balance=95)
    for hours, so_far in ((8, 6), (8, 8)):
        await publish(home, first, [*earlier, so_far], DAY)
        await home.wait(hours=hours)
        assert home.value("balance") == pytest.approx(100 - so_far)
    assert await kwh_by_day(home) == [8]


async def test_row_for_this_hour_is_not_charged_again_after_a_balance(home):
    await home.add_wallet(grid_energy=[SUPPLIER], price=1)
    await home.wait(hours=2, minutes=20)
    await publish(home, START, [1, 1, 2])
    await home.act("set_balance", balance=96)
    await publish(home, START, [1, 1, 2.5])
    await home.wait(hours=1)
    assert home.value("balance") == 95.5


async def test_row_that_was_there_at_set_up_is_charged_only_for_what_it_gains(home):
    await home.wait(hours=10)
    await publish(home, START - DAY, [12, 5], DAY)
    await home.add_wallet(grid_energy=[SUPPLIER], price=1)
    await publish(home, START - DAY, [12, 7], DAY)
    await home.wait(hours=5)
    assert home.value("balance") == 98


@pytest.mark.parametrize(("every", "rows"), [(DAY, 1), (HOUR, 24)])
async def test_days_written_as_zeros_are_late(home, every, rows):
    """M16."""

    async def write(*days):
        await publish(home, START - 4 * DAY, [d / rows for d in days for _ in range(rows)], every)

    await write(12, 12, 12, 0, 0, 0, 0)
    await home.add_wallet(grid_energy=[SUPPLIER])
    await home.wait(days=2)
    assert await forecast_a_day(home) == pytest.approx(12)
    assert (home.value("balance"), home.state("balance").attributes["unreported"]) == (100, 12)
    await write(12, 12, 12, 12, 10, 0, 0)
    await home.wait(minutes=15)
    assert (home.value("balance"), await kwh_by_day(home)) == (95, [10])
    await home.wait(days=5)
    assert home.repairs() == ["source_silent"]


async def test_sunny_hours_of_no_import_are_not_late(home):
    day = [1] * 8 + [0] * 8 + [1] * 8
    await home.wait(hours=16)
    await publish(home, START - 4 * DAY, day * 4 + day[:8])
    await home.add_wallet(grid_energy=[SUPPLIER])
    assert await forecast_a_day(home) == pytest.approx(16)


@pytest.mark.parametrize("zone", ["Asia/Kolkata", "Asia/Kathmandu", "America/St_Johns"])
@pytest.mark.parametrize(("every", "rows"), [(DAY, 1), (HOUR, 24)])
async def test_rows_on_the_local_hour_are_all_charged_to_their_own_day(home, zone, every, rows):
    """M22."""
    midnight = await move_to_zone(home, zone)
    await home.add_wallet(grid_energy=[SUPPLIER])
    await home.wait(days=2, hours=1)
    kwh = [day / rows for day in (12, 12, 6, 18) for _ in range(rows)]
    await publish(home, midnight - 2 * DAY, kwh, every)
    await home.wait(minutes=15)
    assert (home.value("balance"), await kwh_by_day(home)) == (88, [6, 18])
    assert await forecast_a_day(home) == pytest.approx(12, abs=1)


@pytest.mark.parametrize("cut", [[], ["unavailable"], ["unavailable", 0, "unavailable"]])
async def test_counter_counts_on_from_its_last_saved_value(home, cut):
    """M17."""
    await open_wallet(home, reading=200, price=1)
    await home.read(200.8, minutes=60)
    await home.read(*cut, 200.0, 200.5)
    assert await shown(home) == 98.7
    await home.read(201.2, 201.5)
    assert await shown(home) == 97.7


async def poll(home, *values, minutes=5):
    for value in values:
        await home.wait(minutes=minutes)
        await home.set(GRID, value, last_reset=dt_util.utcnow().isoformat())


@pytest.mark.parametrize("minutes", [1, 60])
@pytest.mark.parametrize(
    ("readings", "used"),
    [
        pytest.param([3.0, 3.1, 3.2], 0.2, id="counts on"),
        pytest.param([3.0, 3.0, 3.1, 0, 3.2], 0.2, id="with a glitch"),
        pytest.param([3.0, 3.1, 0, 0.2, 0.3], 0.4, id="with a true reset"),
        pytest.param([0.3, 0.2, 0.4, 0.1], 0.7, id="true increments"),
    ],
)
async def test_last_reset_that_moves_with_every_poll(home, readings, used, minutes):
    """M18."""
    await poll(home, readings[0])
    await home.add_wallet(price=1)
    await poll(home, *readings[1:], minutes=minutes)
    assert await shown(home) == 100 - used


@pytest.mark.parametrize(
    "last_reset",
    [
        pytest.param(lambda: dt_util.start_of_local_day() - DAY, id="its day's start"),
        pytest.param(dt_util.start_of_local_day, id="its day's end"),
        pytest.param(dt_util.now, id="the time of the change"),
        pytest.param(lambda: None, id="none"),
    ],
)
async def test_yesterdays_total_is_yesterdays_spend(home, last_reset):
    """M19."""

    async def report(kwh):
        await home.set(GRID, kwh, last_reset=(reset := last_reset()) and reset.isoformat())

    await home.import_days(GRID, [12] * 3)
    await report(12)
    await home.add_wallet(price=1)
    await home.wait(days=1, hours=7)
    await report(10)
    assert (await shown(home), await kwh_by_day(home)) == (90, [10])
    assert home.state("balance").attributes["unreported"] == pytest.approx(3.5, abs=0.1)
    await home.wait(hours=22, minutes=59)
    await home.act("set_balance", balance=74)
    await home.wait(hours=1)
    await report(13)
    assert (await shown(home), await kwh_by_day(home)) == (74, [10, 13])
    assert home.repairs() == []


async def test_yesterdays_total_from_before_the_wallet_is_not_charged(home):
    for day, kwh in ((2, 12), (1, 10), (1, 10.5), (2, 12), (1, 10.5)):
        await home.set(GRID, kwh, last_reset=(START - timedelta(days=day)).isoformat())
        if home.entry is None:
            await home.add_wallet(price=1)
        await home.wait(hours=3)
    assert home.value("balance") == 100


async def test_total_that_is_polled_often_but_moves_once_a_day(home):
    await home.import_days(GRID, [12] * 3)
    await home.wait(hours=7)
    await open_wallet(home, reading=500, price=1)
    for level in (500, 506):
        await home.read(level, minutes=23 * 60 + 55)
        await home.read(level + 6)
    await home.wait(hours=12)
    assert home.state("balance").attributes["unreported"] == pytest.approx(6)
    await home.act("set_balance", balance=85)
    await home.read(512, minutes=11 * 60 + 55)
    await home.read(518)
    assert await shown(home) == 82


@pytest.mark.parametrize("minutes", [0.5, 15, 6 * 60])
@pytest.mark.parametrize("restart", [False, True])
async def test_moving_last_reset_at_any_pace_and_across_a_restart(home, minutes, restart):
    """M18."""
    await poll(home, 3.0)
    await home.add_wallet(price=1)
    await poll(home, 3.1, minutes=minutes)
    if restart:
        await home.restart()
    await poll(home, 3.2, minutes=minutes)
    assert await shown(home) == 99.8


@pytest.mark.parametrize("zone", ["Asia/Kolkata", "Australia/Adelaide"])
async def test_rows_on_the_local_hour_that_come_one_by_one(home, zone):
    """M22."""
    midnight = await move_to_zone(home, zone)
    await home.add_wallet(grid_energy=[SUPPLIER], price=1)
    for hours in range(1, 5):
        await home.wait(hours=1)
        await publish(home, midnight, [1] * hours)
    await home.restart()
    await home.wait(minutes=15)
    assert (home.value("balance"), await kwh_by_day(home)) == (96, [4])


async def test_second_power_cut_back_to_the_same_saved_value(home):
    """M17."""
    await open_wallet(home, reading=5000, price=1)
    await home.read(5003, *["unavailable", 5000, 5000.5] * 2, minutes=60)
    assert await shown(home) == 96
