"""Write the recorder's rows as suppliers and power sensors do, and see what is forecast."""

from datetime import timedelta

from homeassistant.components.recorder import get_instance
from homeassistant.components.recorder.db_schema import Statistics, StatisticsShortTerm
from homeassistant.components.recorder.models import StatisticMeanType
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from .accounts import plan

SUPPLIER = "supplier:import"
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)


async def _write(home, source, rows, table, *, counter):
    metadata = {
        "statistic_id": source,
        "source": source.partition(":")[0] if ":" in source else "recorder",
        "name": None,
        "has_sum": counter,
        "mean_type": StatisticMeanType.NONE if counter else StatisticMeanType.ARITHMETIC,
        "unit_class": "energy" if counter else "power",
        "unit_of_measurement": "kWh" if counter else "W",
    }
    get_instance(home.hass).async_import_statistics(metadata, rows, table)
    await async_wait_recording_done(home.hass)


async def publish(home, first, kwh, every=HOUR, source=SUPPLIER):
    """Write a supplier's rows from a time, over any that are there."""
    rows = [{"start": first + n * every, "sum": sum(kwh[: n + 1])} for n in range(len(kwh))]
    await _write(home, source, rows, Statistics, counter=True)


async def record_watts(home, source, first, watts, every=HOUR):
    """Write a power sensor's hourly or five-minute means. None leaves a row out."""
    rows = [{"start": first + n * every, "mean": w} for n, w in enumerate(watts) if w is not None]
    table = Statistics if every == HOUR else StatisticsShortTerm
    await _write(home, source, rows, table, counter=False)


async def forecast_a_day(home):
    """Return the kWh that the plan expects the house to buy tomorrow, at 0.50 each."""
    _, (_, tonight), (_, tomorrow), *_ = (await plan(home))["chart"]["usual"]
    return (tonight - tomorrow) / 0.5


async def forecast_of(home, name):
    """Return an appliance's usual kWh in a day."""
    return next(a["forecast_kwh"] for a in (await plan(home))["appliances"] if a["name"] == name)
