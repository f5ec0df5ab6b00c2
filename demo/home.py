"""Describe a household in the terms of the simulated_home integration."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from homeassistant.util import ensure_unique_string, slugify

from benchmarks.households import Household

TIME_ZONE = ZoneInfo("Europe/London")
CURRENCY = "GBP"
PRICE = 0.26
HISTORY_DAYS = 28
GRID_KEY = "grid_meter"
GRID_METER = f"sensor.{GRID_KEY}_energy"

_ABBREVIATIONS = {"ac", "ev", "pc", "tv"}


@dataclass(frozen=True)
class Appliance:
    """An appliance on a metering plug."""

    key: str
    name: str
    essential: bool

    @property
    def meter(self) -> str:
        return f"sensor.{self.key}_energy"

    @property
    def plug(self) -> str:
        return f"switch.{self.key}_plug"


def appliances_of(household: Household) -> list[Appliance]:
    """The household's appliances in priority order, each with entity ids of its own."""
    appliances: list[Appliance] = []
    for column, essential in zip(household.appliances, household.essential, strict=True):
        key = ensure_unique_string(slugify(column), [GRID_KEY, *(each.key for each in appliances)])
        words = column.replace("_", " ")
        name = words.upper() if words in _ABBREVIATIONS else words[:1].upper() + words[1:]
        appliances.append(Appliance(key, name, essential))
    return appliances


def simulation_of(household: Household) -> dict[str, object]:
    """What the integration replays: the first days become history, and the next one is today."""
    midnight = datetime.now(TIME_ZONE).replace(hour=0, minute=0, second=0, microsecond=0)
    history = timedelta(days=min(HISTORY_DAYS, len(household.other)))
    loads = [
        (GRID_KEY, "Grid meter", household.other),
        *(
            (appliance.key, appliance.name, demand)
            for appliance, demand in zip(appliances_of(household), household.demand, strict=True)
        ),
    ]
    return {
        "start": (midnight - history).timestamp(),
        "grid": GRID_KEY,
        "names": {key: name for key, name, _ in loads},
        "demand": {key: kwh.ravel().round(6).tolist() for key, _, kwh in loads},
    }
