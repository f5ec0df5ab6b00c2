"""Time away and weekly loads, through the recorder, actions and entities."""

from datetime import timedelta

import pytest
from homeassistant.util import dt as dt_util

from tests.integration.support.home import GRID, START, appliance


def days_left(home):
    return (dt_util.parse_datetime(home.state("runs_out").state) - START) / timedelta(days=1)


async def test_coming_home_is_no_false_comfort(home):
    """L2: the house needs 48 of 64, and a heater wants 40."""
    await home.import_days(GRID, [17.6] * 14 + [2] * 14)
    await home.import_days("sensor.heater", [8] * 14 + [0] * 14)
    await home.set(GRID, 0)
    await home.set("sensor.heater", 0)

    await home.add_wallet(appliance("Heater"), opening_balance=64.0)

    assert home.state("status").state == "rationing"
    assert home.value("top_up_needed") > 88 - 64


async def test_both_saturdays_before_the_top_up_are_foreseen(home):
    """L3: thirteen days at 2.50 and two charges at 6.00 cost 44.50; an average says 43.64."""
    await home.import_days(GRID, [5, 5, 5, 5, 5, 17, 5] * 3)
    await home.set(GRID, 0)

    await home.add_wallet(opening_balance=44.0, next_top_up=home.day(12))

    assert home.state("status").state == "at_risk"
    assert 12.5 < days_left(home) < 13


async def test_an_absence_from_before_the_last_four_weeks_is_remembered(home):
    await home.import_days(GRID, [10] * 10 + [2] * 18 + [10] * 30)
    await home.set(GRID, 0)
    await home.add_wallet(opening_balance=50.0)

    await home.act("set_away", until=home.day(8))
    await home.restart()

    # Eight days at about a quarter of the usual.
    assert days_left(home) == pytest.approx(16, abs=0.1)


@pytest.mark.parametrize("metered", [True, False])
async def test_a_first_time_away_saves_a_little_until_it_is_ended(home, metered):
    if metered:
        await home.import_days(GRID, [10] * 7)
        await home.set(GRID, 0)
        await home.add_wallet(opening_balance=50.0)
    else:
        await home.add_wallet(opening_balance=50.0, grid_energy=None, weekly_spend=35.0)

    await home.act("set_away", until=home.day(8))
    assert days_left(home) == pytest.approx(12, abs=0.05)

    await home.act("set_away")
    assert days_left(home) == pytest.approx(10, abs=0.05)
