"""The weather, from a real weather entity and the real recorder."""

import asyncio
from datetime import timedelta

import numpy as np
import pytest
from homeassistant.components.recorder.models import StatisticMeanType
from homeassistant.components.recorder.statistics import async_import_statistics
from homeassistant.components.weather import DATA_COMPONENT, WeatherEntity, WeatherEntityFeature
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_system import US_CUSTOMARY_SYSTEM
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_time_changed
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from tests.integration.support.home import GRID, START

WEATHER = "weather.home"
PAST = [9, 4, 11, 6, 12, 3, 8, 10, 5, 8]
# At 0.50 a kWh, ten days at 8 degrees cost 60, and at -2 they cost 110.
USE = [20 - degrees for degrees in PAST]


@pytest.fixture
def recorder_config():
    return {"include": {"domains": ["weather"]}}


class Sky(WeatherEntity):
    """Forecasts ten days whose nights are three degrees below `ahead`, and days three above."""

    _attr_name = "Home"
    _attr_unique_id = "sky"
    _attr_should_poll = False
    _attr_condition = "cloudy"
    _attr_native_temperature_unit = "°C"
    _attr_native_temperature = 8

    def __init__(self, ahead, feature=WeatherEntityFeature.FORECAST_DAILY):
        self.ahead, self._attr_supported_features = ahead, feature
        self.fault = None
        self.asked = asyncio.Event()

    def show(self, degrees):
        self._attr_native_temperature = degrees
        self.async_write_ha_state()

    async def _periods(self, first, apart, fields):
        self.asked.set()
        if self.fault == "hangs":
            await asyncio.Event().wait()
        if self.fault == "raises":
            raise KeyError("daily")
        if self.fault == "nonsense":
            return [
                {"datetime": "soon"},
                {"datetime": START.isoformat(), "native_temperature": 999},
            ]
        times = (
            dt_util.start_of_local_day() + timedelta(hours=h) for h in range(first, 240, apart)
        )
        return [{"datetime": at.isoformat(), **fields(6 <= at.hour < 18)} for at in times]

    def _by_daylight(self, light):
        return {"native_temperature": self.ahead + (3 if light else -3), "is_daytime": light}

    async def async_forecast_daily(self):
        both = {"native_temperature": self.ahead + 3, "native_templow": self.ahead - 3}
        return await self._periods(12, 24, lambda _: both)

    async def async_forecast_twice_daily(self):
        return await self._periods(6, 12, self._by_daylight)

    async def async_forecast_hourly(self):
        return await self._periods(0, 1, self._by_daylight)


async def add_sky(home, sky, past=PAST, swing=0):
    home.freezer.move_to(START - timedelta(days=len(past)))
    assert await async_setup_component(home.hass, "weather", {})
    await home.hass.data[DATA_COMPONENT].async_add_entities([sky])
    for degrees in past:
        for sign in (-1, 1):
            sky.show(degrees + sign * swing)
            home.freezer.tick(timedelta(hours=12))
    await async_wait_recording_done(home.hass)
    return sky


async def add_wallet(home, use=USE):
    await home.import_days(GRID, use)
    await home.set(GRID, 0)
    await home.add_wallet(weather_entity=WEATHER)


def days_left(home):
    """100.00 lasts 9.1 days at -2 degrees, and about 16 in the usual weather."""
    return (dt_util.parse_datetime(home.state("runs_out").state) - START) / timedelta(days=1)


@pytest.mark.parametrize("fahrenheit", [False, True])
@pytest.mark.parametrize("feature", WeatherEntityFeature)
async def test_a_cold_week_moves_the_warning_before_it_comes(home, feature, fahrenheit):
    """L4."""
    if fahrenheit:
        home.hass.config.units = US_CUSTOMARY_SYSTEM
    await add_sky(home, Sky(-2, feature))

    await add_wallet(home)

    assert days_left(home) == pytest.approx(9.1, abs=0.4)
    assert home.state("status").state == "at_risk"


async def test_a_home_that_ignores_the_cold_is_left_as_it_was(home):
    await add_sky(home, Sky(-2))

    await add_wallet(home, [12] * 10)

    assert days_left(home) == pytest.approx(100 / 6, abs=0.05)


async def test_a_change_in_the_forecast_is_followed_within_hours(home):
    sky = await add_sky(home, Sky(8))
    await add_wallet(home)
    assert days_left(home) > 15

    sky.ahead = -2
    await home.read(3, minutes=6 * 60 + 5)
    await home.wait(minutes=5)

    assert days_left(home) < 10


async def test_a_forecast_of_highs_alone_is_not_taken_for_warmth(home):
    class Highs(Sky):
        async def async_forecast_daily(self):
            return await self._periods(0, 24, self._by_daylight_high)

        def _by_daylight_high(self, _):
            return {"native_temperature": self.ahead + 4}

    await add_sky(home, Highs(-2), swing=4)

    await add_wallet(home)

    assert days_left(home) == pytest.approx(9.1, abs=0.4)


@pytest.mark.parametrize("fault", ["raises", "nonsense", "hangs", "gone"])
async def test_the_last_forecast_stands_when_the_weather_fails(home, fault):
    sky = await add_sky(home, Sky(-2))
    await add_wallet(home)
    await home.stop()
    sky.fault = fault
    sky.asked.clear()
    if fault == "gone":
        await sky.async_remove()

    starting = asyncio.create_task(home.start())
    if fault == "hangs":
        await sky.asked.wait()
        home.freezer.tick(6)
        async_fire_time_changed(home.hass)
    await starting

    assert days_left(home) == pytest.approx(9.1, abs=0.4)


async def test_with_no_forecast_yet_the_usual_is_expected_until_one_comes(home):
    sky = await add_sky(home, Sky(-2))
    sky.fault = "raises"
    await add_wallet(home)
    assert days_left(home) > 15

    sky.fault = None
    await home.wait(minutes=20)

    assert days_left(home) < 10


async def test_the_past_comes_from_the_same_devices_outdoor_thermometer(home):
    hass = home.hass
    await add_sky(home, Sky(-2), past=[])
    service = MockConfigEntry(domain="sky")
    service.add_to_hass(hass)
    device = dr.async_get(hass).async_get_or_create(
        config_entry_id=service.entry_id, identifiers={("sky", "home")}
    )
    registry = er.async_get(hass)
    registry.async_update_entity(WEATHER, device_id=device.id)
    for name, now, past in (("indoors", 21, [21] * 10), ("outdoors", 8, PAST)):
        sensor = registry.async_get_or_create("sensor", "sky", name, device_id=device.id).entity_id
        await home.set(sensor, now, "°C", state_class="measurement")
        metadata = {
            "statistic_id": sensor,
            "source": "recorder",
            "name": None,
            "has_sum": False,
            "mean_type": StatisticMeanType.ARITHMETIC,
            "unit_class": "temperature",
            "unit_of_measurement": "°C",
        }
        hours = enumerate(np.repeat(past, 24).tolist(), -240)
        rows = [{"start": START + timedelta(hours=hour), "mean": mean} for hour, mean in hours]
        async_import_statistics(hass, metadata, rows)

    await add_wallet(home)

    assert days_left(home) == pytest.approx(9.1, abs=0.4)
