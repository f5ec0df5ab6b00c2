"""Each day's mean outdoor temperature: ahead from a weather entity, and past from the recorder."""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, time, timedelta, tzinfo
from statistics import fmean
from typing import Any

import numpy as np
from homeassistant.components.recorder.history import get_significant_states
from homeassistant.components.recorder.statistics import statistics_during_period
from homeassistant.const import (
    ATTR_SUPPORTED_FEATURES,
    ATTR_UNIT_OF_MEASUREMENT,
    STATE_UNAVAILABLE,
    UnitOfTemperature,
)
from homeassistant.core import HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import TemperatureConverter

from ..engine.days import HOUR, clock_hours, day_end, day_of, day_start
from ..engine.forecast import DIARY_DAYS, Diary

_LOGGER = logging.getLogger(__name__)

# A top-up waits for its plan, so the plan cannot wait long for the weather.
_TIMEOUT_SECONDS = 5
# The kinds of forecast, furthest-seeing first, with the feature flag of each.
_KINDS = {"daily": 1, "twice_daily": 4, "hourly": 2}
_DAYS_AHEAD = 14
# Fewer of a day's hours would give its night's temperature, or its afternoon's.
_MIN_HOURS = 18
_COLDEST, _HOTTEST = -70.0, 60.0
# A thermometer further than this from the weather entity is indoors, or gives the dew point.
_SAME_AIR_DEGREES = 1.5

type Days = Mapping[date, float]
type _Ahead = tuple[Days, frozenset[date]]


@dataclass(frozen=True, slots=True)
class Weather:
    """What a weather entity says now."""

    entity_id: str
    # In Celsius. Empty if it gave no forecast.
    ahead: Days = field(default_factory=dict)
    # The days for which it gave a high and no low, so that `ahead` is above their mean.
    only_highs: frozenset[date] = frozenset()
    # A sensor of the same device that shows the same temperature, and may have statistics.
    thermometer: str | None = None


async def async_weather(hass: HomeAssistant, entity_id: str, zone: tzinfo) -> Weather:
    """Ask for the forecast. If that fails or hangs, the diary's last one stands."""
    state = hass.states.get(entity_id)
    if state is None or state.state == STATE_UNAVAILABLE:
        return Weather(entity_id)
    ahead: Days = {}
    only_highs: frozenset[date] = frozenset()
    try:
        async with asyncio.timeout(_TIMEOUT_SECONDS):
            ahead, only_highs = await _async_ahead(hass, state, zone)
    except TimeoutError:
        _LOGGER.warning("%s gave no forecast in %s seconds", entity_id, _TIMEOUT_SECONDS)
    return Weather(entity_id, ahead, only_highs, _thermometer(hass, state))


def note_weather(
    hass: HomeAssistant, weather: Weather, zone: tzinfo, diary: Diary, now: float
) -> Diary:
    """Write the forecast in the diary, and the past days that it lacks. It blocks."""
    today, entity_id = day_of(now, zone), weather.entity_id
    first = today - timedelta(days=DIARY_DAYS)
    if diary.weather_entity == entity_id and diary.measured_before:
        first = max(first, min(diary.measured_before, today))
    elif weather.thermometer:
        diary = diary.with_temperatures(_statistics(hass, weather.thermometer, zone, first, today))
    if first < today:
        hours = _recorded_hours(hass, entity_id, zone, first, today)
        diary = diary.with_temperatures({day: fmean(each) for day, each in hours.items()})
        if hours:
            diary = replace(diary, high_above_mean=fmean(max(h) - fmean(h) for h in hours.values()))
    if weather.ahead:
        diary = replace(diary, weather_entity=entity_id, measured_before=today)
    # Late in the day, many services give only what is left of it.
    late = clock_hours(now, zone) > 24 - _MIN_HOURS and today in diary.temperatures
    return diary.with_temperatures(
        {
            day: degrees - (diary.high_above_mean if day in weather.only_highs else 0.0)
            for day, degrees in weather.ahead.items()
            if (1 if late else 0) <= (day - today).days < _DAYS_AHEAD
        }
    )


async def _async_ahead(hass: HomeAssistant, state: State, zone: tzinfo) -> _Ahead:
    features = state.attributes.get(ATTR_SUPPORTED_FEATURES)
    for kind, feature in _KINDS.items():
        if features is not None and not features & feature:
            continue
        try:
            response: Any = await hass.services.async_call(
                "weather",
                "get_forecasts",
                {"entity_id": state.entity_id, "type": kind},
                blocking=True,
                return_response=True,
            )
            periods = response[state.entity_id]["forecast"]
            ahead, only_highs = _by_day(periods, kind, _unit(hass, state), zone)
        # It runs another integration's code, which may raise anything.
        except Exception as error:  # noqa: BLE001
            _LOGGER.debug("%s gave no %s forecast: %r", state.entity_id, kind, error)
            continue
        if ahead:
            return ahead, only_highs
    return {}, frozenset()


def _by_day(periods: list[Mapping[str, Any]], kind: str, unit: Any, zone: tzinfo) -> _Ahead:
    """Average each local day's highs and lows, or its hours. Part of a day is left out."""
    by_hour: defaultdict[date, dict[int, float]] = defaultdict(dict)
    only_highs = set()
    for period in periods:
        high, low = (_celsius(period.get(key), unit) for key in ("temperature", "templow"))
        given = [value for value in (high, low) if value is not None]
        at = dt_util.parse_datetime(str(period.get("datetime")))
        if at is None or not given or (kind == "daily" and high is None):
            continue
        # A day that is stamped with midnight, in whichever zone, is the day that it names.
        named = at.tzinfo is None or (kind == "daily" and at.time() == time())
        local = at if named else at.astimezone(zone)
        by_hour[local.date()][local.hour] = fmean(given)
        if kind == "daily" and low is None:
            only_highs.add(local.date())
    # From a whole day's first period to its last. "Hourly" ones may be six hours apart.
    span = {"daily": 0, "twice_daily": 1, "hourly": _MIN_HOURS - 1}[kind]
    whole = {day: hours for day, hours in by_hour.items() if max(hours) - min(hours) >= span}
    return {day: fmean(hours.values()) for day, hours in whole.items()}, frozenset(only_highs)


def _celsius(value: Any, unit: Any) -> float | None:
    try:
        degrees = TemperatureConverter.convert(float(value), unit, UnitOfTemperature.CELSIUS)
    except TypeError, ValueError, HomeAssistantError:
        return None
    return degrees if _COLDEST <= degrees <= _HOTTEST else None


def _unit(hass: HomeAssistant, weather: State) -> Any:
    return weather.attributes.get("temperature_unit", hass.config.units.temperature_unit)


def _temperature(hass: HomeAssistant, weather: State) -> float | None:
    return _celsius(weather.attributes.get("temperature"), _unit(hass, weather))


def _thermometer(hass: HomeAssistant, weather: State) -> str | None:
    registry, outside = er.async_get(hass), _temperature(hass, weather)
    entry = registry.async_get(weather.entity_id)
    if entry is None or entry.device_id is None or outside is None:
        return None
    apart = {}
    for sibling in er.async_entries_for_device(registry, entry.device_id):
        state = hass.states.get(sibling.entity_id)
        if state and "state_class" in state.attributes:
            degrees = _celsius(state.state, state.attributes.get(ATTR_UNIT_OF_MEASUREMENT))
            if degrees is not None and abs(degrees - outside) <= _SAME_AIR_DEGREES:
                apart[sibling.entity_id] = abs(degrees - outside)
    return min(apart, key=apart.__getitem__, default=None)


def _statistics(hass: HomeAssistant, sensor: str, zone: tzinfo, first: date, today: date) -> Days:
    found = statistics_during_period(
        hass,
        dt_util.utc_from_timestamp(day_start(first, zone)),
        dt_util.utc_from_timestamp(day_start(today, zone)),
        {sensor},
        "hour",
        {"temperature": UnitOfTemperature.CELSIUS},
        {"mean"},
    )
    hours: defaultdict[date, list[float]] = defaultdict(list)
    for row in found.get(sensor, ()):
        if (degrees := _celsius(row["mean"], UnitOfTemperature.CELSIUS)) is not None:
            hours[day_of(row["start"], zone)].append(degrees)
    return {day: fmean(each) for day, each in hours.items() if len(each) >= _MIN_HOURS}


def _recorded_hours(
    hass: HomeAssistant, entity_id: str, zone: tzinfo, first: date, today: date
) -> dict[date, list[float]]:
    """Return what the entity showed in the middle of each hour, for the days mostly recorded."""
    found = get_significant_states(
        hass,
        dt_util.utc_from_timestamp(day_start(first, zone) - HOUR),
        dt_util.utc_from_timestamp(day_start(today, zone)),
        [entity_id],
        significant_changes_only=False,
    )
    states = [state for state in found.get(entity_id, ()) if isinstance(state, State)]
    since = [state.last_updated_timestamp for state in states]
    shown = [None, *(_temperature(hass, state) for state in states)]
    days = {}
    for day in (first + timedelta(days=n) for n in range((today - first).days if states else 0)):
        moments = np.arange(day_start(day, zone) + HOUR / 2, day_end(day, zone), HOUR)
        hours = [shown[index] for index in np.searchsorted(since, moments).tolist()]
        if len(known := [degrees for degrees in hours if degrees is not None]) >= _MIN_HOURS:
            days[day] = known
    return days
