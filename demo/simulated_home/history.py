"""Write the meters' past into the recorder."""

from homeassistant.components.recorder import get_instance
from homeassistant.components.recorder.db_schema import Statistics, StatisticsShortTerm
from homeassistant.components.recorder.models import (
    StatisticData,
    StatisticMeanType,
    StatisticMetaData,
)
from homeassistant.const import UnitOfEnergy
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from .simulation import Simulation

_DAY_SECONDS = 24 * 3600


def meter_id(key: str) -> str:
    """The entity id of a meter, which is also its statistic's."""
    return f"sensor.{key}_energy"


def import_history(hass: HomeAssistant, simulation: Simulation, now: float) -> None:
    """Queue statistics for every period that has ended since the simulation's start."""
    _import(hass, simulation, Statistics, simulation.start, now)
    # The recorder carries a sum on from the last five-minute row; with none it would begin at zero.
    _import(hass, simulation, StatisticsShortTerm, now - _DAY_SECONDS, now)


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
    for key in simulation.names:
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
