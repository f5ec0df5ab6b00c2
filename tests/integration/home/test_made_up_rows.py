"""Home Assistant's own recorder fills a stop from each sensor's last state (M21)."""

from datetime import timedelta

import pytest
from homeassistant.components.recorder import get_instance
from homeassistant.components.recorder.statistics import statistics_during_period
from homeassistant.components.recorder.tasks import CompileMissingStatisticsTask
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from tests.integration.support.home import GRID, START, appliance
from tests.integration.support.records import DAY, forecast_a_day, forecast_of, record_watts

HEATER = "sensor.heater"
STOP_HOURS = 12
NIGHT = [2000, 2000] + [0] * 22

pytestmark = pytest.mark.freeze_time(START)


@pytest.fixture
def recorder_config():
    return {"include": {"entities": [HEATER, GRID]}}


async def stop_and_fill(home, source):
    """Let the stop pass, and return the means that the recorder makes up for it."""
    await async_wait_recording_done(home.hass)
    home.freezer.tick(timedelta(hours=STOP_HOURS, minutes=1))
    recorder = get_instance(home.hass)
    recorder.queue_task(CompileMissingStatisticsTask())
    await async_wait_recording_done(home.hass)
    rows = await recorder.async_add_executor_job(
        statistics_during_period, home.hass, START, None, {source}, "hour", None, {"mean"}
    )
    return [row["mean"] for row in rows[source]]


async def draw(home, source, watts):
    await home.set(source, watts, "W", device_class="power", state_class="measurement")


@pytest.mark.parametrize("wallet_first", [True, False])
async def test_heater_that_was_on_at_the_stop_is_not_forecast_to_run_all_day(home, wallet_first):
    assert await async_setup_component(home.hass, "sensor", {})
    await record_watts(home, HEATER, START - 3 * DAY, NIGHT * 3)
    await draw(home, HEATER, 2000)
    if wallet_first:
        await home.add_wallet(appliance("Heater"), grid_energy=None)
        await home.stop()
    assert await stop_and_fill(home, HEATER) == pytest.approx([2000] * STOP_HOURS)
    await draw(home, HEATER, 0)
    await (home.start() if wallet_first else home.add_wallet(appliance("Heater"), grid_energy=None))
    assert await forecast_of(home, "Heater") == pytest.approx(4, abs=0.01)


async def test_house_that_was_quiet_at_the_stop_is_not_forecast_to_stay_so(home):
    assert await async_setup_component(home.hass, "sensor", {})
    await record_watts(home, GRID, START - 3 * DAY, [400, 600] * 36)
    await draw(home, GRID, 15)
    await home.add_wallet()
    await home.stop()
    assert await stop_and_fill(home, GRID) == pytest.approx([15] * STOP_HOURS)
    await draw(home, GRID, 500)
    await home.start()
    assert await forecast_a_day(home) == pytest.approx(12, abs=0.01)
    assert home.value("balance") == pytest.approx(97, abs=0.1)
