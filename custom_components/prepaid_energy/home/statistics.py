"""The recorder's statistics: read in one batched query."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import partial
from math import ceil

import numpy as np
from homeassistant.components.recorder.statistics import (
    get_metadata,
    list_statistic_ids,
    statistics_during_period,
)
from homeassistant.const import UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers.recorder import get_instance
from homeassistant.util import dt as dt_util

from ..engine.days import HOUR, day_start
from ..engine.history import history_start
from ..engine.meter import Meters
from ..engine.series import Series, hourly
from ..engine.settings import Settings
from ..engine.state import State
from .units import KW_PER_UNIT, KWH_PER_UNIT

_UNITS: dict[str, str] = {"energy": UnitOfEnergy.KILO_WATT_HOUR, "power": UnitOfPower.KILO_WATT}

type Hours = Mapping[int, float]


def is_external(source: str) -> bool:
    """Tell whether a source is a statistic with no entity behind it."""
    return ":" in source


async def async_external_hours(
    hass: HomeAssistant, settings: Settings, state: State
) -> Mapping[str, Hours]:
    """Look for late statistics."""

    def read() -> Mapping[str, Hours]:
        sources = filter(is_external, settings.measured_by)
        return external_hours(settings, state, query(hass, settings, state.today, sources))

    return await get_instance(hass).async_add_executor_job(read)


async def async_energy_statistics(hass: HomeAssistant) -> dict[str, str | None]:
    """Return every energy statistic, with its name if it has one of its own."""
    found = await get_instance(hass).async_add_executor_job(
        partial(list_statistic_ids, hass, statistic_type="sum")
    )
    return {
        item["statistic_id"]: item["name"]
        for item in found
        if item["statistics_unit_of_measurement"] in KWH_PER_UNIT
    }


def query(
    hass: HomeAssistant,
    settings: Settings,
    today: date,
    sources: Iterable[str],
    meters: Meters | None = None,
) -> dict[str, Series]:
    """Read the sources' hours. It blocks."""
    ids = set(sources)
    counters, power = set(), set()
    # A unit that cannot be converted would come back as it is, and pass for kWh.
    for source, (_, metadata) in (get_metadata(hass, statistic_ids=ids) if ids else {}).items():
        if metadata["has_sum"] and metadata["unit_of_measurement"] in KWH_PER_UNIT:
            counters.add(source)
        elif metadata["unit_of_measurement"] in KW_PER_UNIT:
            power.add(source)
    if not counters and not power:
        return {}
    start = min(history_start(today, settings.zone), _month_start(settings, today))
    found = statistics_during_period(
        hass,
        dt_util.utc_from_timestamp(start),
        None,
        counters | power,
        "hour",
        _UNITS,
        {"change", "mean"} if power else {"change"},
    )
    series = {}
    for source, rows in found.items():
        counter = source in counters
        kwh = np.array([row["change"] if counter else row["mean"] for row in rows], dtype=float)
        starts = np.array([row["start"] for row in rows])
        valid = np.isfinite(kwh)
        if valid.any():
            series[source] = Series(starts[valid], kwh[valid], counter)
    return series


def external_hours(
    settings: Settings, state: State, series: Mapping[str, Series]
) -> dict[str, Hours]:
    """Return the hourly kWh of the sources that have no entity."""
    first = history_start(state.today, settings.zone)
    # An hour that has begun may already have its row.
    count = ceil((state.now - first) / HOUR)
    result: dict[str, Hours] = {}
    for source in filter(is_external, settings.measured_by):
        result[source] = {}
        if source in series:
            kwh = hourly(series[source], first, count, settings.zone, typical=False)
            seen = np.flatnonzero(~np.isnan(kwh)).tolist()
            result[source] = {int(first + hour * HOUR): float(kwh[hour]) for hour in seen}
    return result


def kwh_before_start(settings: Settings, state: State, series: Mapping[str, Series]) -> float:
    """Return what the home had used this month before its wallet was set up."""
    first = _month_start(settings, state.today)
    count = max(int((state.started_at - first) // HOUR), 0)
    return sum(
        float(np.nansum(hourly(series[source], first, count, settings.zone, typical=False)))
        for source in settings.paid_sources & series.keys()
    )


def _month_start(settings: Settings, today: date) -> float:
    return ceil(day_start(today.replace(day=1), settings.zone) / HOUR) * HOUR
