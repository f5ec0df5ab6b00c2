"""Everything that the controller remembers. All but the transient fields is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from .forecast import Forecast
from .history import Withheld
from .meter import Counter, PowerMeter, StatisticMeter
from .plan import Plan
from .settings import Mode
from .tariff import PriceLog
from .wallet import Wallet

TRANSIENT = {"transient": True}


class Reason(StrEnum):
    """Why an appliance is allowed or, for `BELOW_THRESHOLD` alone, paused."""

    WITHIN_PLAN = "within_plan"
    ESSENTIAL = "essential"
    LEARNING = "learning"
    BOOSTED = "boosted"
    OVERRIDDEN = "overridden"
    FINISHING_CYCLE = "finishing_cycle"
    MODE_OFF = "mode_off"
    BELOW_THRESHOLD = "below_threshold"


@dataclass(frozen=True, slots=True)
class Pause:
    """An unbroken pause, which each day's plan may renew."""

    since: float
    renewed_at: float
    usual: tuple[float, ...]

    def until(self, at: float, appliance: str) -> Withheld:
        """Return the time paused since the last renewal."""
        return Withheld(appliance, self.renewed_at, at, self.usual)


@dataclass(frozen=True, slots=True)
class Exemption:
    """A time for which an appliance may run whatever the plan says."""

    reason: Reason
    until: float


@dataclass(frozen=True, slots=True)
class Rationing:
    """Which appliances are paused, by id."""

    # The day whose plan last reviewed the pauses.
    day: date | None = None
    reasons: Mapping[str, Reason] = field(default_factory=dict)
    pauses: Mapping[str, Pause] = field(default_factory=dict)
    exemptions: Mapping[str, Exemption] = field(default_factory=dict)
    # When each appliance that is finishing a cycle crossed its threshold.
    finishing: Mapping[str, float] = field(default_factory=dict)
    withheld: tuple[Withheld, ...] = ()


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


@dataclass(frozen=True, slots=True, kw_only=True)
class State:
    """One wallet at one moment."""

    now: float
    started_at: float
    wallet: Wallet
    mode: Mode = Mode.NOTIFY
    meters: Meters = field(default_factory=Meters)
    price_log: PriceLog = ()
    rationing: Rationing = field(default_factory=Rationing)
    # The clock's last leaps ahead, from and to, should one turn out to have been wrong.
    leaps: tuple[tuple[float, float], ...] = ()
    # What the home had used in the wallet's first month before it was set up.
    kwh_before_start: float | None = None
    forecast: Forecast | None = field(default=None, metadata=TRANSIENT)
    plan: Plan | None = field(default=None, metadata=TRANSIENT)

    @property
    def today(self) -> date:
        """Return the day that the wallet is on."""
        return self.wallet.ledger.today.day

    @property
    def current_plan(self) -> Plan | None:
        """Return the plan, unless midnight has outdated it."""
        return self.plan if self.plan and self.plan.day == self.wallet.ledger.today.day else None


def withheld(state: State) -> list[Withheld]:
    """Return the times that we paused appliances, up to now."""
    rationing = state.rationing
    return [
        *rationing.withheld,
        *(pause.until(state.now, name) for name, pause in rationing.pauses.items()),
    ]
