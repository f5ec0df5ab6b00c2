"""Write the meters' past into the recorder."""

from homeassistant.components.recorder import get_instance
from homeassistant.components.recorder.db_schema import Statistics, StatisticsShortTerm
from homeassistant.components.recorder.models import (
    StatisticData,
    StatisticMeanType,
    StatisticMetaData,
)
from homeassistant.const import UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from .simulation import HOUR_SECONDS, Simulation, meter_id, power_id

_DAY_SECONDS = 24 * HOUR_SECONDS


def import_history(hass: HomeAssistant, simulation: Simulation, now: float) -> None:
    """Queue statistics for every period that has ended since the simulation's start."""
    _import(hass, simulation, Statistics, simulation.start, now)
    # The recorder carries a sum on from the last five-minute row; with none it would begin at zero.
    _import(hass, simulation, StatisticsShortTerm, now - _DAY_SECONDS, now)
    if (fitted := simulation.fittings["power_since"]) is not None:
        _import_power(hass, simulation, fitted, now)


def _import_power(hass: HomeAssistant, simulation: Simulation, since: float, until: float) -> None:
    metadata = StatisticMetaData(
        has_sum=False,
        mean_type=StatisticMeanType.ARITHMETIC,
        name=None,
        source="recorder",
        statistic_id=power_id(simulation.grid),
        unit_class="power",
        unit_of_measurement=UnitOfPower.WATT,
    )
    rows = []
    for hour in range(int(since // HOUR_SECONDS) + 1, int(until // HOUR_SECONDS)):
        start = hour * HOUR_SECONDS
        watts = 1000 * simulation.drawn(start, start + HOUR_SECONDS)[simulation.grid]
        rows.append(
            StatisticData(start=dt_util.utc_from_timestamp(start), mean=watts, min=watts, max=watts)
        )
    get_instance(hass).async_import_statistics(metadata, rows, Statistics)


def _import(
    hass: HomeAssistant,
    simulation: Simulation,
    table: type[Statistics | StatisticsShortTerm],
    since: float,
    until: float,
) -> None:
    period = int(table.duration.total_seconds())
    readings = {
        dt_util.utc_from_timestamp(start): simulation.drawn(simulation.start, start + period)
        for start in range(int(since // period) * period, int(until // period) * period, period)
        if start >= simulation.start
    }
    for key in simulation.fittings["meters"]:
        metadata = StatisticMetaData(
            has_sum=True,
            mean_type=StatisticMeanType.NONE,
            name=None,
            source="recorder",
            statistic_id=meter_id(key),
            unit_class="energy",
            unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        )
        rows = [
            StatisticData(start=start, state=kwh[key], sum=kwh[key])
            for start, kwh in readings.items()
        ]
        get_instance(hass).async_import_statistics(metadata, rows, table)
