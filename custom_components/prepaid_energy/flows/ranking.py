"""Set-up's screen for choosing and ranking appliances."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import probatio
from homeassistant.config_entries import ConfigSubentryData
from homeassistant.core import HomeAssistant

from .. import const as c
from ..engine.settings import MAX_APPLIANCES
from ..home import async_energy_preferences, async_energy_statistics
from .fields import Data, Fields, Problems, ranking, several
from .suggestions import looks_essential, looks_like_cycles, suggest_name, suggest_switch
from .taken import grid_meters, of_appliances

APPLIANCES = "appliances"
_FLAGS = (c.CONF_ESSENTIAL, c.CONF_FINISH_CYCLE, c.CONF_SWITCH_BACK_ON)


@dataclass(frozen=True, slots=True)
class Candidates:
    """What could be an appliance, by source."""

    names: Mapping[str, str]
    switches: Mapping[str, str]
    # The Energy dashboard's devices are taken unless removed; a mere statistic is only offered.
    preselected: bool

    def fields(self) -> Fields:
        """Return the fields."""
        fields: Fields = {
            probatio.Optional(APPLIANCES): ranking(self.names),
            probatio.Optional(c.CONF_ESSENTIAL): several(self.names),
            probatio.Optional(c.CONF_FINISH_CYCLE): several(self.names),
        }
        if self.switches:
            labels = {source: self.names[source] for source in self.switches}
            fields[probatio.Optional(c.CONF_SWITCH_BACK_ON)] = several(labels)
        return fields

    def suggestions(self) -> Data:
        """Return the screen's first values."""
        names = self.names if self.preselected else {}
        return {
            APPLIANCES: list(names),
            c.CONF_ESSENTIAL: [source for source, name in names.items() if looks_essential(name)],
            c.CONF_FINISH_CYCLE: [
                source for source, name in names.items() if looks_like_cycles(name)
            ],
        }

    def subentries(self, typed: Mapping[str, Any], problems: Problems) -> list[ConfigSubentryData]:
        """Return the chosen appliances, with priorities in the order given."""
        # Where the list starts empty, a tick is as good as adding to it.
        lists = (APPLIANCES,) if self.preselected else (APPLIANCES, *_FLAGS)
        chosen = list(dict.fromkeys(source for name in lists for source in typed.get(name, ())))
        if len(chosen) > MAX_APPLIANCES:
            problems.add(APPLIANCES, "too_many_appliances", limit=str(MAX_APPLIANCES))
        subentries = []
        for priority, source in enumerate(chosen, 1):
            data: Data = {c.CONF_SOURCE: source, c.CONF_PRIORITY: priority}
            data |= {flag: source in typed.get(flag, ()) for flag in _FLAGS}
            if source in self.switches:
                data[c.CONF_SWITCH_ENTITY] = self.switches[source]
            subentries.append(
                ConfigSubentryData(
                    data=data,
                    subentry_type=c.SUBENTRY_APPLIANCE,
                    title=self.names[source],
                    unique_id=None,
                )
            )
        return subentries


async def async_candidates(hass: HomeAssistant, grid: list[str]) -> Candidates:
    """Return the dashboard's devices or, without any, every energy statistic, if no wallet's."""
    devices = (await async_energy_preferences(hass)).devices
    found = devices or await async_energy_statistics(hass)
    taken = {*grid, *grid_meters(hass), *of_appliances(hass, c.CONF_SOURCE)}
    names = {
        source: name or suggest_name(hass, source)
        for source, name in found.items()
        if source not in taken
    }
    guesses = {source: suggest_switch(hass, source) for source in names}
    # A switch that two sources point to may feed both, so it is left for the user to set.
    counts = Counter([*guesses.values(), *of_appliances(hass, c.CONF_SWITCH_ENTITY)])
    switches = {source: s for source, s in guesses.items() if s is not None and counts[s] == 1}
    return Candidates(names, switches, bool(devices))
