"""Forecast from the statistics, off the event loop."""

from collections.abc import Mapping
from dataclasses import dataclass

from homeassistant.core import HomeAssistant
from homeassistant.helpers.recorder import get_instance

from ..engine.events import Forecasted
from ..engine.forecast import make_forecast
from ..engine.history import build_history
from ..engine.settings import Settings
from ..engine.state import State, withheld
from .statistics import Hours, external_hours, kwh_before_start, query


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
    return await get_instance(hass).async_add_executor_job(_study, hass, settings, state)


def _study(hass: HomeAssistant, settings: Settings, state: State) -> Findings:
    series = query(hass, settings, state.today, settings.measured_by)
    history = build_history(settings, state.today, series, withheld(state))
    earlier = kwh_before_start(settings, state, series) if state.kwh_before_start is None else 0.0
    return Findings(
        Forecasted(make_forecast(settings, history), kwh_before_start=earlier),
        external_hours(settings, state, series),
        frozenset(settings.measured_by.keys() - series.keys()),
    )
