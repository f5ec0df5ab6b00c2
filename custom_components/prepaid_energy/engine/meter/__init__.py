"""One source at a time: from what it reports to the energy used."""

from .counter import Counter
from .power import PowerMeter
from .statistic import StatisticMeter
from .use import Use

__all__ = ["Counter", "PowerMeter", "StatisticMeter", "Use"]
