"""Set a wallet up: its balance, its meter, and its appliances."""

import probatio
from homeassistant.config_entries import (
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentryFlow,
)
from homeassistant.const import CONF_NAME
from homeassistant.core import callback
from homeassistant.helpers.translation import async_get_translations

from .. import const as c
from ..messages import notify_targets
from ..wallet import Wording
from .appliance import ApplianceFlow
from .fields import Data, Problems, form, merged, number_entity, several, wallet_unit_name
from .meter import async_check_meter, meter_fields
from .prefill import async_free_registers, meter_suggestions, register_prices
from .ranking import async_candidates
from .settings import SettingsFlow
from .wallet import BALANCE_UNIT_FIELDS, read_balance, read_day, sensor_unit, wallet_fields

_QUIET_HOURS = {c.CONF_QUIET_FROM: "22:00:00", c.CONF_QUIET_UNTIL: "07:00:00"}
# The closing words, by whether there is a grid meter and whether there are appliances.
_WHAT_NEXT = {
    (True, True): None,
    (True, False): "no_appliances",
    (False, True): "no_grid_meter",
    (False, False): "nothing_measured",
}


class WalletFlow(ConfigFlow, domain=c.DOMAIN):
    """Three screens, and a fourth only for a balance sensor that does not state its unit."""

    VERSION = 1

    _data: Data
    _title: str

    @staticmethod
    @callback
    def async_get_options_flow(config_entry: ConfigEntry) -> SettingsFlow:
        return SettingsFlow()

    @classmethod
    @callback
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        return {c.SUBENTRY_APPLIANCE: ApplianceFlow}

    async def async_step_user(self, user_input: Data | None = None) -> ConfigFlowResult:
        await async_get_translations(self.hass, self.hass.config.language, "common", [c.DOMAIN])
        name, problems = Wording(self.hass, None).say("default_name"), Problems()
        if user_input is not None:
            read = read_day(user_input, problems) | read_balance(self.hass, user_input, problems)
            if not problems:
                self._data = merged(user_input, [c.CONF_OPENING_BALANCE], read | _QUIET_HOURS)
                self._title = self._data.pop(CONF_NAME, "").strip() or name
                return await self.async_step_balance_unit()
        fields = wallet_fields(with_balance=True)
        fields[probatio.Optional(c.CONF_BALANCE_ENTITY)] = number_entity(self.hass)
        if targets := notify_targets(self.hass):
            fields[probatio.Optional(c.CONF_NOTIFY_TARGETS)] = several(targets)
        values = user_input or {CONF_NAME: name}
        unit = self.hass.config.currency
        return form(self, "user", fields, values, problems, last_step=False, unit=unit)

    async def async_step_balance_unit(self, user_input: Data | None = None) -> ConfigFlowResult:
        self._data |= user_input or {}
        if sensor_unit(self.hass, self._data) is None:
            return form(self, "balance_unit", BALANCE_UNIT_FIELDS, {}, Problems(), last_step=False)
        return await self.async_step_meter()

    async def async_step_meter(self, user_input: Data | None = None) -> ConfigFlowResult:
        registers = await async_free_registers(self.hass)
        fields, problems = meter_fields(self.hass, self._data), Problems()
        if user_input is not None:
            data = merged(self._data, fields, user_input)
            if not (problems := await async_check_meter(self.hass, data, None)):
                self._data = data | register_prices(registers, data)
                return await self.async_step_appliances()
        values = meter_suggestions(registers) if user_input is None else user_input
        unit = wallet_unit_name(self.hass, self._data)
        return form(self, "meter", fields, values, problems, last_step=False, unit=unit)

    async def async_step_appliances(self, user_input: Data | None = None) -> ConfigFlowResult:
        grid, problems = self._data.get(c.CONF_GRID_ENERGY, []), Problems()
        candidates = await async_candidates(self.hass, grid)
        if user_input is not None or not candidates.names:
            subentries = candidates.subentries(user_input or {}, problems)
            if not problems:
                return self.async_create_entry(
                    title=self._title,
                    data=self._data,
                    subentries=subentries,
                    description=_WHAT_NEXT[bool(grid), bool(subentries)],
                )
        values = user_input or candidates.suggestions()
        return form(self, "appliances", candidates.fields(), values, problems)

    async def async_step_reconfigure(self, user_input: Data | None = None) -> ConfigFlowResult:
        entry, problems = self._get_reconfigure_entry(), Problems()
        fields = meter_fields(self.hass, entry.data)
        if user_input is not None:
            data = merged(entry.data, fields, user_input)
            if not (problems := await async_check_meter(self.hass, data, entry)):
                return self.async_update_and_abort(entry, data=data)
        values = entry.data if user_input is None else user_input
        unit = wallet_unit_name(self.hass, entry.data)
        return form(self, "reconfigure", fields, values, problems, unit=unit)
