"""The events that the meters take."""

from collections.abc import Mapping
from dataclasses import dataclass

from .statistic import Period


@dataclass(frozen=True, slots=True)
class TimePassed:
    """Nothing happened but the clock, and any readings that could wait for it."""

    # With their times, and each source's in order.
    readings: tuple[tuple[float, CounterRead | PowerRead], ...] = ()


@dataclass(frozen=True, slots=True)
class EnergyUsed:
    """Trusted kWh for each source, used between `since` and now."""

    since: float
    kwh: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class CounterRead:
    """An energy counter's value."""

    source: str
    kwh: float
    # When the source last repeated its previous value.
    heard_at: float = 0.0
    identity: str | None = None
    cycle: str | None = None


@dataclass(frozen=True, slots=True)
class PowerRead:
    """A power sensor's value."""

    source: str
    kw: float
    # The mean since the meter was last heard, where readings in between were skipped.
    mean_kw: float | None = None


@dataclass(frozen=True, slots=True)
class StatisticsRead:
    """The kWh of a source that has no entity, by the hour or by the day."""

    source: str
    hours: Mapping[Period, float]


@dataclass(frozen=True, slots=True)
class SwitchRead:
    """The state of the switch in front of a source."""

    source: str
    on: bool


@dataclass(frozen=True, slots=True)
class SourceLost:
    """A source has no value."""

    source: str


@dataclass(frozen=True, slots=True)
class SourceRenamed:
    """A source goes on under another name."""

    old: str
    new: str


type MeterEvent = (
    TimePassed
    | EnergyUsed
    | CounterRead
    | PowerRead
    | StatisticsRead
    | SwitchRead
    | SourceLost
    | SourceRenamed
)
