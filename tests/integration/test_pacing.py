"""A short ration through the day, as a household sees it."""

from datetime import timedelta

import pytest

from tests.integration.support.home import GRID, START, appliance

HEATER = "sensor.heater"


async def heated_home(home, **options):
    """Ten days cost 30.00 for the house and 120.00 for a heater, which can have a third."""
    for source, kwh in ((HEATER, 24), (GRID, 30)):
        await home.import_days(source, [kwh] * 7)
        await home.set(source, 100)
    await home.add_wallet(appliance("Heater", **options), opening_balance=74.0)


async def live_a_day(home, *meters):
    """Draw 1 kW while the heater is allowed. Return its hours, and each pause's stated end."""
    hours, ends = [], set()
    for step in range(48):
        allowed = home.allowed("Heater")
        if allowed:
            hours.append(step / 2)
        else:
            ends.add(home.state("allowed", "Heater").attributes["until"])
        home.freezer.tick(timedelta(minutes=29))
        for meter in meters:
            kwh = 0.5 * allowed + 0.125 * (meter == GRID)
            await home.set(meter, float(home.hass.states.get(meter).state) + kwh)
        await home.wait(minutes=1)
    return hours, ends


def at(*hours):
    return {(START + timedelta(hours=hour)).isoformat() for hour in hours}


async def test_the_evening_gets_its_part_and_each_pause_ends_when_it_says(home):
    """L1."""
    await heated_home(home)

    hours, ends = await live_a_day(home, HEATER, GRID)

    assert len(hours) / 2 == pytest.approx(8, abs=1)
    assert sum(hour >= 17 for hour in hours) / 2 == pytest.approx(7 / 3, abs=0.7)
    assert ends == at(7, 17, 24)
    assert {7, 17} < set(hours)
    assert len(home.activity("paused")) == len(home.activity("resumed")) == 3


async def test_preferred_hours_come_first_across_midnight(home):
    await heated_home(home, preferred_hours=[{"from": "21:00:00", "until": "03:00:00"}])

    hours, ends = await live_a_day(home, HEATER, GRID)

    assert {step / 2 % 24 for step in range(42, 54)} < set(hours)
    assert len(hours) / 2 == pytest.approx(8, abs=1)
    assert ends == at(21)


async def test_a_pause_holds_through_a_restart_and_still_ends_on_time(home):
    await heated_home(home)
    await home.read(103, source=HEATER, minutes=180)
    await home.set(GRID, 103.75)
    await home.read(103.75, minutes=180)

    await home.restart()
    assert not home.allowed("Heater")
    await home.read(104.75, minutes=60)

    assert home.allowed("Heater")


@pytest.mark.parametrize("house_meter", [True, False])
async def test_an_appliance_with_only_an_estimate_gets_its_share_of_the_hours(home, house_meter):
    """H9."""
    heater = appliance("Heater", source=None, daily_estimate=24)
    if house_meter:
        await home.import_days(GRID, [30] * 7)
        await home.set(GRID, 100)
        await home.add_wallet(heater, opening_balance=75.0)
    else:
        await home.add_wallet(heater, opening_balance=90.0, grid_energy=None, weekly_spend=105)
    share = home.value("planned_share", "Heater")
    assert 25 < share < 45

    hours, ends = await live_a_day(home, *[GRID] * house_meter)

    assert len(hours) / 2 == pytest.approx(24 * share / 100, abs=1)
    assert ends == at(7, 17, 24)
