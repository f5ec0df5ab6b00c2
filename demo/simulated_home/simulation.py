"""What each meter counts over a stretch of time."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypedDict

import numpy as np
from numpy.typing import NDArray

HOUR_SECONDS = 3600
BALANCE_ID = "sensor.electricity_account_balance"

_STEP_SECONDS = 15 * 60


def meter_id(key: str) -> str:
    """The entity id of an energy meter, which is also its statistic's."""
    return f"sensor.{key}_energy"


def power_id(key: str) -> str:
    """The same of a power sensor."""
    return f"sensor.{key}_power"


def plug_id(key: str) -> str:
    """The entity id of a plug."""
    return f"switch.{key}_plug"


class Account(TypedDict):
    """What the supplier knows: the true balance at one moment, and how late it tells."""

    balance: float
    at: float
    price: float
    currency: str
    lag_hours: int


class Fittings(TypedDict):
    """The home's devices. A load that has none still draws."""

    meters: list[str]
    plugs: list[str]
    power_since: float | None  # when the house got a power sensor
    account: Account | None


@dataclass(frozen=True)
class Simulation:
    """A home's demand from `start` on, which begins again when it runs out."""

    start: float  # epoch seconds
    grid: str  # the grid meter's key; its own demand is that of everything not on a plug
    names: dict[str, str]
    totals: dict[str, NDArray[np.float64]]  # kWh wanted up to the beginning of each step
    fittings: Fittings

    @classmethod
    def read(cls, path: Path) -> Self:
        raw = json.loads(path.read_text())
        totals = {key: np.cumsum([0.0, *kwh]) for key, kwh in raw["demand"].items()}
        plugs = [key for key in totals if key != raw["grid"]]
        everything = Fittings(meters=list(totals), plugs=plugs, power_since=None, account=None)
        return cls(raw["start"], raw["grid"], raw["names"], totals, raw.get("fittings", everything))

    def drawn(self, since: float, until: float, off: Collection[str] = ()) -> dict[str, float]:
        """The kWh through each meter. A plug that is off draws nothing."""
        kwh = {
            key: 0.0 if key in off else self._wanted(key, until) - self._wanted(key, since)
            for key in self.names
        }
        return {**kwh, self.grid: sum(kwh.values())}

    def published_balance(self, account: Account, now: float) -> float:
        """The balance that the supplier shows: renewed on the hour, and late."""
        as_of = (now // HOUR_SECONDS - account["lag_hours"]) * HOUR_SECONDS
        used = self.drawn(account["at"], as_of)[self.grid]
        return round(account["balance"] - used * account["price"], 2)

    def _wanted(self, key: str, until: float) -> float:
        totals = self.totals[key]
        rounds, position = divmod((until - self.start) / _STEP_SECONDS, len(totals) - 1)
        step = int(position)
        within_step = (position - step) * (totals[step + 1] - totals[step])
        return float(rounds * totals[-1] + totals[step] + within_step)
