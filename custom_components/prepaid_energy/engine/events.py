"""What can happen to a wallet, and what the controller decides in return."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from .forecast import Forecast
from .settings import Mode
from .state import Reason
from .wallet import TopUp


@dataclass(frozen=True, slots=True)
class TimePassed:
    """Nothing happened but the clock."""


@dataclass(frozen=True, slots=True)
class Started:
    """We are watching again after a stop."""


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


@dataclass(frozen=True, slots=True)
class StatisticsRead:
    """The kWh of a source that has no entity, by the start of each hour."""

    source: str
    hours: Mapping[int, float]


@dataclass(frozen=True, slots=True)
class SourceLost:
    """A source has no value."""

    source: str


@dataclass(frozen=True, slots=True)
class SourceRenamed:
    """A source goes on under another name."""

    old: str
    new: str


@dataclass(frozen=True, slots=True)
class PriceRead:
    """The price sensor's value, for a kWh."""

    price: float


@dataclass(frozen=True, slots=True)
class BalanceSensorRead:
    """The balance sensor's value."""

    balance: Decimal
    # Which sensor it is and how it is converted. Values of two origins cannot be compared.
    origin: str = ""


@dataclass(frozen=True, slots=True)
class BalanceTyped:
    """The user read the balance off the meter."""

    balance: Decimal


@dataclass(frozen=True, slots=True)
class TopUpRecorded:
    """The user says that they topped up."""

    amount: Decimal
    next_top_up: date | None = None


@dataclass(frozen=True, slots=True)
class TopUpUndone:
    """The last top-up was a mistake."""


@dataclass(frozen=True, slots=True)
class DueDaySet:
    """The user gave the next top-up day."""

    day: date


@dataclass(frozen=True, slots=True)
class ModeSet:
    """The user chose a mode."""

    mode: Mode


@dataclass(frozen=True, slots=True)
class Exempted:
    """An appliance was boosted, or a person turned it back on."""

    appliance: str
    seconds: float
    reason: Reason = Reason.BOOSTED


@dataclass(frozen=True, slots=True)
class Forecasted:
    """A forecast to plan from. After an edit, pauses are decided afresh."""

    forecast: Forecast
    edited: bool = False
    kwh_before_start: float = 0.0


type MeterEvent = (
    TimePassed | EnergyUsed | CounterRead | PowerRead | StatisticsRead | SourceLost | SourceRenamed
)
type Happening = (
    MeterEvent
    | PriceRead
    | BalanceSensorRead
    | BalanceTyped
    | TopUpRecorded
    | TopUpUndone
    | DueDaySet
    | ModeSet
    | Exempted
    | Forecasted
)
type Event = Started | Happening


@dataclass(frozen=True, slots=True)
class Paused:
    """An appliance is no longer allowed."""

    appliance: str


@dataclass(frozen=True, slots=True)
class Resumed:
    """An appliance is allowed again."""

    appliance: str


@dataclass(frozen=True, slots=True)
class Planned:
    """There is a new plan."""


@dataclass(frozen=True, slots=True)
class ToppedUp:
    """A new top-up was credited."""

    top_up: TopUp


type Decision = Paused | Resumed | Planned | ToppedUp
