"""A sensor of yesterday's total with no `last_reset` is found out, and no day is lost (M19)."""

import pytest

from tests.integration.support.accounts import kwh_by_day, open_wallet, shown
from tests.integration.support.home import GRID
from tests.integration.support.records import forecast_a_day

A_DAY = 24 * 60


@pytest.mark.parametrize(("set_up_at", "first_day"), [(0, 10), (12, 5), (18, 2.5)])
async def test_first_fall_shows_it_however_soon_after_set_up(home, set_up_at, first_day):
    await home.wait(hours=set_up_at)
    await open_wallet(home, reading=12, price=1)
    await home.read(10, minutes=(31 - set_up_at) * 60)
    assert await shown(home) == 100 - first_day
    await home.read(13, minutes=A_DAY)
    assert (await shown(home), await kwh_by_day(home)) == (87 - first_day, [first_day, 13])


async def test_fall_just_after_set_up_is_borne_out_the_next_day(home):
    await home.wait(hours=6)
    await open_wallet(home, reading=12, price=1)
    await home.read(10, minutes=60)
    await home.read(13, minutes=A_DAY)
    assert await shown(home) == 100 - 13 * 18 / 24


@pytest.mark.parametrize("evidence", ["history", "weekly spend"])
async def test_rises_are_totals_if_a_day_uses_about_what_it_shows(home, evidence):
    if evidence == "history":
        await home.import_days(GRID, [11] * 7)
    spend = 77 if evidence == "weekly spend" else None
    await open_wallet(home, reading=10, price=1, weekly_spend=spend)
    await home.read(11, minutes=31 * 60)
    assert await shown(home) == 89
    await home.read(12, minutes=A_DAY)
    assert (await shown(home), await kwh_by_day(home)) == (77, [11, 12])


@pytest.mark.parametrize("restart", [False, True])
async def test_days_that_it_rose_are_charged_once_when_it_falls(home, restart):
    await open_wallet(home, reading=10, price=1)
    await home.read(11, minutes=31 * 60)
    await home.read(12, minutes=A_DAY)
    if restart:
        await home.restart()
    await home.read(9, 13, minutes=A_DAY)
    assert (await shown(home), await kwh_by_day(home)) == (55, [11, 12, 9, 13])


async def test_balance_shows_it_and_what_the_balance_held_is_not_charged_again(home):
    await open_wallet(home, reading=10, price=1)
    await home.read(11, minutes=31 * 60)
    await home.wait(hours=17)
    await home.act("set_balance", balance=77)
    await home.read(12, minutes=7 * 60)
    assert await shown(home) == pytest.approx(77, abs=0.01)
    await home.read(13, minutes=A_DAY)
    assert await shown(home) == pytest.approx(64, abs=0.01)


async def test_zero_while_the_total_is_awaited_hides_no_day(home):
    await open_wallet(home, reading=12, price=1)
    await home.wait(hours=7)
    for total in (13, 11, 14):
        await home.read(0, minutes=17 * 60)
        await home.read(total, minutes=7 * 60)
    assert await shown(home) == 62


async def test_day_that_brought_no_new_total_is_estimated(home):
    await home.import_days(GRID, [10] * 7)
    await open_wallet(home, reading=12, price=1)
    await home.read(10, minutes=31 * 60)
    await home.read(13, minutes=2 * A_DAY)
    assert await shown(home) == pytest.approx(67, abs=0.1)


@pytest.mark.parametrize(
    "recorded",
    [pytest.param([1, -2, 3, -1, 1], id="total"), pytest.param([1, 10, 3, 1, 2], id="increasing")],
)
async def test_recorded_differences_between_totals_are_not_a_thrifty_home(home, recorded):
    await home.import_hours(GRID, [kwh for day in recorded for kwh in [0] * 7 + [day] + [0] * 16])
    await open_wallet(home, reading=14)
    await home.read(12, minutes=31 * 60)
    assert await forecast_a_day(home) == pytest.approx(12, abs=0.5)


@pytest.mark.parametrize(
    ("usual", "readings"), [(11, [10, 21, 32, 43]), (1, [10, 11, 12, 13]), (11, [90, 91, 92, 93])]
)
async def test_true_counter_that_is_read_once_a_day_is_left_alone(home, usual, readings):
    await home.import_days(GRID, [usual] * 7)
    await open_wallet(home, reading=readings[0], price=1)
    await home.read(*readings[1:], minutes=A_DAY)
    assert await shown(home) == 100 - readings[-1] + readings[0]


@pytest.mark.parametrize("hours", [1, 6])
async def test_counter_that_was_mistaken_for_one_counts_on(home, hours):
    await open_wallet(home, reading=12, price=1)
    await home.read(10, minutes=31 * 60)
    await home.read(*range(11, 18), minutes=hours * 60)
    assert await shown(home) == 100 - 10 - 7
    assert not home.state("balance").attributes["unreported"]
