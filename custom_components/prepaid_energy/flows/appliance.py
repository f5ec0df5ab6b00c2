"""Add and edit an appliance."""

from collections.abc import Mapping
from typing import Any

import probatio
from homeassistant.config_entries import ConfigSubentryFlow, SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector as sel

from .. import const as c
from ..engine.settings import MAX_APPLIANCES, MAX_PRIORITY
from ..switches import SWITCHABLE_DOMAINS
from ..upkeep import check_priority
from .fields import Data, Fields, Problems, form, merged, number
from .meter import async_is_energy_or_power
from .suggestions import looks_essential, looks_like_cycles, suggest_name, suggest_switch
from .taken import of_appliances

_MOST_DAILY_KWH = 1440
_MOST_MINUTES = 240

_SOURCE_FIELDS: Fields = {
    probatio.Optional(c.CONF_SOURCE): sel.StatisticSelector(),
    probatio.Optional(c.CONF_DAILY_ESTIMATE): number("kWh"),
}
_DETAIL_FIELDS: Fields = {
    probatio.Required(CONF_NAME): sel.TextSelector(),
    probatio.Required(c.CONF_PRIORITY): sel.NumberSelector(
        sel.NumberSelectorConfig(step=1, mode=sel.NumberSelectorMode.BOX)
    ),
    probatio.Optional(c.CONF_ESSENTIAL): sel.BooleanSelector(),
    probatio.Optional(c.CONF_FINISH_CYCLE): sel.BooleanSelector(),
    probatio.Optional(c.CONF_SWITCH_ENTITY): sel.EntitySelector(
        sel.EntitySelectorConfig(domain=[str(domain) for domain in SWITCHABLE_DOMAINS])
    ),
    probatio.Optional(c.CONF_SWITCH_BACK_ON): sel.BooleanSelector(),
    probatio.Optional(c.CONF_MIN_ON): number("min"),
    probatio.Optional(c.CONF_MIN_OFF): number("min"),
}


class ApplianceFlow(ConfigSubentryFlow):
    """A new appliance's source comes first, so that the rest can be suggested from it."""

    _source: Data

    async def async_step_user(self, user_input: Data | None = None) -> SubentryFlowResult:
        if len(self._others(None)) >= MAX_APPLIANCES:
            return self.async_abort(
                reason="too_many_appliances",
                description_placeholders={"limit": str(MAX_APPLIANCES)},
            )
        problems = Problems()
        if user_input is not None:
            self._source = merged({}, (), user_input)
            await self._async_check_source(self._source, None, problems)
            if not problems:
                return await self.async_step_details()
        return form(self, "user", _SOURCE_FIELDS, user_input or {}, problems, last_step=False)

    async def async_step_details(self, user_input: Data | None = None) -> SubentryFlowResult:
        problems = Problems()
        if user_input is not None:
            data = self._checked(merged(self._source, (), user_input), None, problems)
            if not problems:
                return self.async_create_entry(title=data.pop(CONF_NAME), data=data)
        values = user_input or self._suggestions()
        return form(self, "details", _DETAIL_FIELDS, values, problems)

    async def async_step_reconfigure(self, user_input: Data | None = None) -> SubentryFlowResult:
        subentry, problems = self._get_reconfigure_subentry(), Problems()
        fields = _DETAIL_FIELDS | _SOURCE_FIELDS
        if user_input is not None:
            data = merged(subentry.data, fields, user_input)
            data = self._checked(data, subentry.subentry_id, problems)
            await self._async_check_source(data, subentry.subentry_id, problems)
            if not problems:
                return self.async_update_and_abort(
                    self._get_entry(), subentry, title=data.pop(CONF_NAME), data=data
                )
        values = user_input or {CONF_NAME: subentry.title, **subentry.data}
        return form(self, "reconfigure", fields, values, problems)

    def _others(self, own_id: str | None) -> list[Mapping[str, Any]]:
        return [s.data for s in self._get_entry().subentries.values() if s.subentry_id != own_id]

    def _suggestions(self) -> Data:
        last = max((other.get(c.CONF_PRIORITY, 1) for other in self._others(None)), default=0)
        values: Data = {c.CONF_PRIORITY: min(last + 1, MAX_PRIORITY)}
        if source := self._source.get(c.CONF_SOURCE):
            name = suggest_name(self.hass, source)
            values |= {
                CONF_NAME: name,
                c.CONF_ESSENTIAL: looks_essential(name),
                c.CONF_FINISH_CYCLE: looks_like_cycles(name),
                c.CONF_SWITCH_ENTITY: suggest_switch(self.hass, source),
            }
        return values

    async def _async_check_source(self, data: Data, own_id: str | None, problems: Problems) -> None:
        source, estimate = data.get(c.CONF_SOURCE), data.get(c.CONF_DAILY_ESTIMATE)
        taken = [other.get(c.CONF_SOURCE) for other in self._others(own_id)]
        if estimate is not None and not 0 <= estimate <= _MOST_DAILY_KWH:
            problems.add(c.CONF_DAILY_ESTIMATE, "invalid_estimate")
        if source is None:
            if estimate is None:
                problems.add(c.CONF_SOURCE, "source_or_estimate")
        elif source in (*taken, *self._get_entry().data.get(c.CONF_GRID_ENERGY, ())):
            problems.add(c.CONF_SOURCE, "source_in_use", source=source)
        elif not await async_is_energy_or_power(self.hass, source):
            problems.add(c.CONF_SOURCE, "not_energy_or_power", source=source)

    def _checked(self, data: Data, own_id: str | None, problems: Problems) -> Data:
        name = data.get(CONF_NAME, "").strip()
        if not name:
            problems.add(CONF_NAME, "name_required")
        switches = of_appliances(self.hass, c.CONF_SWITCH_ENTITY, but=own_id)
        if data.get(c.CONF_SWITCH_ENTITY) in switches:
            problems.add(c.CONF_SWITCH_ENTITY, "switch_in_use")
        for key in (c.CONF_MIN_ON, c.CONF_MIN_OFF):
            if not 0 <= data.get(key, 0) <= _MOST_MINUTES:
                problems.add(key, "invalid_minutes")
        with problems.at(c.CONF_PRIORITY):
            data = data | {c.CONF_PRIORITY: check_priority(data[c.CONF_PRIORITY])}
        return data | {CONF_NAME: name}
