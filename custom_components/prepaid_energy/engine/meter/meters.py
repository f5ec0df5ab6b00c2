"""All of a wallet's meters."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .counter import Counter
from .power import PowerMeter
from .statistic import StatisticMeter


@dataclass(frozen=True, slots=True)
class Meters:
    """Each source's meter, and what they last showed."""

    counters: Mapping[str, Counter] = field(default_factory=dict)
    power: Mapping[str, PowerMeter] = field(default_factory=dict)
    statistics: Mapping[str, StatisticMeter] = field(default_factory=dict)
    # When each appliance last drew more than standby.
    active_at: Mapping[str, float] = field(default_factory=dict)
    # The import register that moved last, whose price appliances pay.
    register: str | None = None
