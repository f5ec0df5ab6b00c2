"""Set-up's screen for choosing and ranking appliances."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import probatio
from homeassistant.config_entries import ConfigSubentryData
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from .. import const as c
from ..engine.settings import MAX_APPLIANCES
from ..wallet import Safeguard
from .candidates import Candidate, async_metered, async_spare_switches
from .fields import Data, Fields, Problems, merged, number, ranking, rows, several
from .suggestions import looks_essential, looks_like_cycles

APPLIANCES = "appliances"
UNMETERED = "unmetered"
_FLAGS = (c.CONF_ESSENTIAL, c.CONF_FINISH_CYCLE, c.CONF_SWITCH_BACK_ON)
_MOST_DAILY_KWH = 1440


@dataclass(frozen=True, slots=True)
class Ranking:
    """All that it lists becomes an appliance, unless the user takes it out."""

    # By source or, where there is none, by switch.
    listed: Mapping[str, Candidate]
    spare_switches: Mapping[str, Candidate]

    def fields(self) -> Fields:
        """Return the fields. There are none in a home with nothing to pause."""
        fields: Fields = {}
        names = {key: each.name for key, each in self.listed.items()}
        if names:
            fields[probatio.Optional(APPLIANCES)] = ranking(names)
        if self.spare_switches:
            config = sel.EntitySelectorConfig(include_entities=list(self.spare_switches))
            columns: dict[str, sel.Selector[Any]] = {
                c.CONF_SWITCH_ENTITY: sel.EntitySelector(config),
                c.CONF_DAILY_ESTIMATE: number("kWh"),
            }
            fields |= rows(UNMETERED, columns)
        if names:
            fields[probatio.Optional(c.CONF_ESSENTIAL)] = several(names)
            fields[probatio.Optional(c.CONF_FINISH_CYCLE)] = several(names)
        if switched := {key: names[key] for key, each in self.listed.items() if each.switch}:
            fields[probatio.Optional(c.CONF_SWITCH_BACK_ON)] = several(switched)
        return fields

    def suggestions(self) -> Data:
        """Return the screen's first values."""
        listed = self.listed.items()
        return {
            APPLIANCES: list(self.listed),
            UNMETERED: [
                {c.CONF_SWITCH_ENTITY: each.switch, c.CONF_DAILY_ESTIMATE: each.daily_estimate}
                for _, each in listed
                if each.source is None
            ],
            c.CONF_ESSENTIAL: [key for key, each in listed if looks_essential(each.name)],
            c.CONF_FINISH_CYCLE: [key for key, each in listed if looks_like_cycles(each.name)],
        }

    def subentries(
        self, hass: HomeAssistant, typed: Mapping[str, Any], problems: Problems
    ) -> list[ConfigSubentryData]:
        """Return the chosen appliances, with priorities in the order given."""
        chosen = self._chosen(typed, problems)
        if len(chosen) > MAX_APPLIANCES:
            problems.add(APPLIANCES, "too_many_appliances", limit=str(MAX_APPLIANCES))
        made: dict[str, tuple[str, Data]] = {}
        for priority, (key, each) in enumerate(chosen.items(), 1):
            data: Data = {
                c.CONF_SOURCE: each.source,
                c.CONF_DAILY_ESTIMATE: each.daily_estimate,
                c.CONF_SWITCH_ENTITY: each.switch,
                c.CONF_PRIORITY: priority,
                **{flag: key in typed.get(flag, ()) for flag in _FLAGS},
            }
            if key not in self.listed:
                # It had no tick boxes.
                data[c.CONF_ESSENTIAL] = looks_essential(each.name)
                data[c.CONF_FINISH_CYCLE] = looks_like_cycles(each.name)
            made[key] = each.name, merged({}, (), data)
        guard = Safeguard(hass, made)
        for _, data in made.values():
            # An essential keeps its own switch, which tells what plug to protect.
            switch = None if data[c.CONF_ESSENTIAL] else data.get(c.CONF_SWITCH_ENTITY)
            if switch and guard.essential_on(switch) is not None:
                del data[c.CONF_SWITCH_ENTITY]
        return [
            ConfigSubentryData(
                data=data, subentry_type=c.SUBENTRY_APPLIANCE, title=name, unique_id=None
            )
            for name, data in made.values()
        ]

    def _chosen(self, typed: Mapping[str, Any], problems: Problems) -> dict[str, Candidate]:
        # A tick keeps what was taken off the list, unless it is only our guess at a washer.
        guessed = self.suggestions()[c.CONF_FINISH_CYCLE]
        keys = [
            *typed.get(APPLIANCES, ()),
            *typed.get(c.CONF_ESSENTIAL, ()),
            *typed.get(c.CONF_SWITCH_BACK_ON, ()),
            *(key for key in typed.get(c.CONF_FINISH_CYCLE, ()) if key not in guessed),
        ]
        chosen = {key: self.listed[key] for key in keys}
        for row in typed.get(UNMETERED, ()):
            switch, kwh = row[c.CONF_SWITCH_ENTITY], row[c.CONF_DAILY_ESTIMATE]
            if not 0 < kwh <= _MOST_DAILY_KWH:
                problems.add(UNMETERED, "estimate_required", limit=str(_MOST_DAILY_KWH))
            if switch in chosen or switch not in self.listed:
                chosen[switch] = replace(self.spare_switches[switch], daily_estimate=kwh)
        estimated = {row[c.CONF_SWITCH_ENTITY] for row in typed.get(UNMETERED, ())}
        for key, each in chosen.items():
            if each.source is None and key not in estimated:
                problems.add(UNMETERED, "estimate_missing", appliance=each.name)
        return chosen


async def async_ranking(hass: HomeAssistant, used: Collection[str]) -> Ranking:
    """Return the screen for a wallet that reads these sensors already."""
    metered = await async_metered(hass, used)
    spare = await async_spare_switches(hass, used, metered.values())
    hungry = {switch: each for switch, each in spare.items() if each.daily_estimate}
    return Ranking(metered | hungry, spare)
