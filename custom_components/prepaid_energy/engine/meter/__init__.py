"""One source at a time: from what it reports to the energy used."""

from .counter import Counter
from .meters import Meters
from .power import PowerMeter
from .reports import (
    CounterRead,
    EnergyUsed,
    MeterEvent,
    PowerRead,
    SourceLost,
    SourceRenamed,
    StatisticsRead,
    TimePassed,
)
from .statistic import StatisticMeter
from .use import LONGEST_RESTART, Use

__all__ = [
    "LONGEST_RESTART",
    "Counter",
    "CounterRead",
    "EnergyUsed",
    "MeterEvent",
    "Meters",
    "PowerMeter",
    "PowerRead",
    "SourceLost",
    "SourceRenamed",
    "StatisticMeter",
    "StatisticsRead",
    "TimePassed",
    "Use",
]
