"""Set-up's screen for choosing and ranking appliances."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf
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
_MOST_GUESSED_SHARE = 0.4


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


async def async_ranking(hass: HomeAssistant, data: Mapping[str, Any]) -> Ranking:
    """Return the screen for a new wallet with these settings."""
    used = [*data.get(c.CONF_GRID_ENERGY, ()), data.get(c.CONF_BALANCE_ENTITY, "")]
    metered = await async_metered(hass, used)
    spare = await async_spare_switches(hass, metered.values())
    guesses = {switch: each.daily_estimate for switch, each in spare.items() if each.daily_estimate}
    # Too high a guess would promise savings from pauses that the home cannot make.
    room = _MOST_GUESSED_SHARE * _typed_daily_kwh(data)
    scale = min(room / sum(guesses.values()), 1.0) if guesses else 1.0
    hungry = {
        switch: replace(spare[switch], daily_estimate=max(round(kwh * scale, 1), 0.1))
        for switch, kwh in guesses.items()
    }
    return Ranking(metered | hungry, spare)


def _typed_daily_kwh(data: Mapping[str, Any]) -> float:
    """Return the kWh in a day of the typed week, or no limit if that is not known."""
    price = 1.0 if data.get(c.CONF_WALLET_UNIT) == c.UNIT_KWH else data.get(c.CONF_PRICE)
    if not price or c.CONF_WEEKLY_SPEND not in data:
        return inf
    return float((data[c.CONF_WEEKLY_SPEND] / 7 - data.get(c.CONF_DAILY_CHARGE, 0)) / price)
