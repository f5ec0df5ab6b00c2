"""Reading the home: sensors' states, their units, statistics and the Energy dashboard."""

from .energy_preferences import GridRegister, async_energy_preferences
from .sources import Sensors, events_for
from .statistics import async_energy_statistics, async_external_hours
from .study import Findings, async_study
from .units import (
    KW_PER_UNIT,
    KWH_PER_UNIT,
    SYMBOLS,
    balance_unit,
    currency_decimals,
    number_of,
    price_of,
    price_scale,
    unit_of,
)

__all__ = [
    "KWH_PER_UNIT",
    "KW_PER_UNIT",
    "SYMBOLS",
    "Findings",
    "GridRegister",
    "Sensors",
    "async_energy_preferences",
    "async_energy_statistics",
    "async_external_hours",
    "async_study",
    "balance_unit",
    "currency_decimals",
    "events_for",
    "number_of",
    "price_of",
    "price_scale",
    "unit_of",
]
