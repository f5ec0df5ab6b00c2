"""Forecast from the statistics, off the event loop."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta

from homeassistant.core import HomeAssistant
from homeassistant.helpers.recorder import get_instance

from ..engine.events import Forecasted
from ..engine.forecast import DIARY_DAYS, lacks_earlier_use, make_forecast, note_use
from ..engine.history import HISTORY_DAYS, History, build_history
from ..engine.settings import Settings
from ..engine.state import State, withheld
from .statistics import Hours, external_hours, kwh_before_start, query
from .weather import Weather, async_weather, note_weather


@dataclass(frozen=True, slots=True)
class Findings:
    """What the statistics say."""

    forecasted: Forecasted
    # The hourly kWh of the sources that have no entity.
    external: Mapping[str, Hours]
    without_statistics: frozenset[str]
    # The weather entity gave no forecast, so it is worth asking again soon.
    weather_failed: bool = False


async def async_study(hass: HomeAssistant, settings: Settings, state: State) -> Findings:
    """Forecast the day that a state is on."""
    weather = None
    if settings.weather_entity:
        weather = await async_weather(hass, settings.weather_entity, settings.zone)
    return await get_instance(hass).async_add_executor_job(_study, hass, settings, state, weather)


def _study(
    hass: HomeAssistant, settings: Settings, state: State, weather: Weather | None
) -> Findings:
    series = query(hass, settings, state.today, settings.measured_by, state.meters)
    history = build_history(settings, state.today, series, withheld(state))
    diary = state.diary
    if series and lacks_earlier_use(settings, history, diary):
        diary = note_use(settings, _long_history(hass, settings, state), diary)
    diary = note_use(settings, history, diary) if series else diary
    if weather:
        diary = note_weather(hass, weather, settings.zone, diary, state.now)
    earlier = kwh_before_start(settings, state, series) if state.kwh_before_start is None else 0.0
    return Findings(
        Forecasted(make_forecast(settings, history, diary), kwh_before_start=earlier, diary=diary),
        external_hours(settings, state, series),
        frozenset(settings.measured_by.keys() - series.keys()),
        weather_failed=weather is not None and not weather.ahead,
    )


def _long_history(hass: HomeAssistant, settings: Settings, state: State) -> History:
    """Read all the days that a diary holds: a query runs from a history before its day to now."""
    day = state.today - timedelta(days=DIARY_DAYS - HISTORY_DAYS)
    series = query(hass, settings, day, settings.measured_by, state.meters)
    return build_history(settings, state.today, series, withheld(state), DIARY_DAYS)
