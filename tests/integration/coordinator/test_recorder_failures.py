"""A recorder that has stopped, fails or never answers: all but a new forecast goes on."""

import asyncio
from unittest.mock import patch

import pytest
from homeassistant.components.recorder import Recorder, get_instance
from homeassistant.components.recorder.tasks import StopTask
from sqlalchemy.engine import Connection
from sqlalchemy.exc import OperationalError

from tests.integration.support.home import GRID, Home, appliance

FAILURES = [OperationalError("", None, OSError()), RuntimeError("stopped"), KeyError("engine")]


def broken_database(error=FAILURES[0]):
    return patch.object(Connection, "execute", side_effect=error)


async def stop_recorder(hass):
    recorder = get_instance(hass)
    recorder.queue_task(StopTask())
    await hass.async_add_executor_job(recorder.join)


@pytest.fixture
async def short_home(home):
    """Ten days cost 35.00 by the statistics alone, and the credit does not cover the heater."""
    for source, kwh in (("sensor.heater", 4), (GRID, 7)):
        await home.import_days(source, [kwh] * 4)
        await home.set(source, 100)
    await home.add_wallet(appliance("Heater"), opening_balance=5.0)
    assert not home.allowed("Heater")
    return home


async def test_a_top_up_switches_back_on_with_the_recorder_stopped(home, family):
    """T9."""
    plug = await family.with_plug()
    await family.run_short()
    assert not plug.is_on
    await stop_recorder(home.hass)
    await home.wait(minutes=30)
    await family.top_up()
    assert (plug.is_on, home.value("balance")) == (True, 505)
    assert "statistics_failed" in home.repairs()


@pytest.mark.parametrize("error", FAILURES)
async def test_a_failed_query_keeps_the_last_forecast(short_home, caplog, error):
    home = short_home
    with broken_database(error):
        await home.act("top_up", amount=100)
        assert (home.state("status").state, home.allowed("Heater")) == ("comfortable", True)
        plans = len(home.activity("planned"))
        for _ in range(3):
            await home.wait(minutes=1)
        assert (home.repairs(), len(home.activity("planned"))) == (["statistics_failed"], plans)
    assert caplog.text.count("planning from the last forecast") == 1
    await home.wait(minutes=1)
    assert home.repairs() == []


async def test_each_new_day_is_planned_without_the_recorder(short_home):
    home = short_home
    await stop_recorder(home.hass)
    await home.wait(days=2)
    assert home.state("planned_share", "Heater").attributes["forecast_kwh"] == pytest.approx(4)
    assert home.value("spent_today") == 0
    assert not home.allowed("Heater")


@pytest.mark.parametrize("error", FAILURES[:2])
async def test_a_wallet_starts_from_its_last_forecast_and_counts(short_home, error):
    home = short_home
    needed = home.value("top_up_needed")
    await home.stop()
    with broken_database(error):
        await home.start()
        assert home.value("top_up_needed") == pytest.approx(needed)
        assert (home.allowed("Heater"), home.repairs()) == (False, ["statistics_failed"])
        await home.read(102)
        assert home.value("balance") == 4
    await home.wait(minutes=1)
    assert (home.value("balance"), home.repairs()) == (4, [])


async def test_a_new_wallet_plans_from_estimates_until_the_recorder_answers(home):
    await home.import_days("sensor.heater", [4] * 4)
    await home.set("sensor.heater", 100)
    with broken_database():
        await home.add_wallet(appliance("Heater", daily_estimate=9), grid_energy=None)
    forecast = lambda: home.state("planned_share", "Heater").attributes["forecast_kwh"]  # noqa: E731
    assert forecast() == pytest.approx(9)
    await home.wait(minutes=1)
    assert forecast() == pytest.approx(4)


async def test_the_last_forecast_is_not_used_for_other_appliances(short_home):
    home = short_home
    with broken_database():
        home.hass.config_entries.async_remove_subentry(
            home.entry, home.subentry("Heater").subentry_id
        )
        await home.settle()
        await home.read(102)
    assert home.value("balance") == 4


async def test_a_recorder_that_never_answers_is_given_up_on(short_home):
    home, asked = short_home, asyncio.Event()

    def never(*_):
        asked.set()
        return asyncio.Future()

    with patch.object(Recorder, "async_add_executor_job", never):
        top_up = asyncio.create_task(home.act("top_up", amount=100))
        await asked.wait()
        assert (home.value("balance"), home.allowed("Heater")) == (105, True)
        home.freezer.tick(121)
        await top_up
    assert home.repairs() == ["statistics_failed"]


async def test_a_wallet_comes_up_when_the_recorder_never_did(
    enable_custom_integrations, hass, freezer
):
    home = Home(hass, freezer)
    await home.async_start()
    await home.set(GRID, 100)
    with patch("homeassistant.components.recorder.async_setup", return_value=False):
        await home.add_wallet(appliance("Heater", source=None, daily_estimate=4))
    await home.read(102)
    await home.act("top_up", amount=10)
    assert (home.value("balance"), home.repairs()) == (109, ["statistics_failed"])
