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

from . import const as c
from .delivery import notify_targets
from .energy_preferences import async_energy_preferences
from .flows.appliance import ApplianceFlow
from .flows.fields import Data, Problems, form, merged, number_entity, several, wallet_unit_name
from .flows.meter import async_check_meter, meter_fields, meter_suggestions, register_prices
from .flows.ranking import async_candidates
from .flows.settings import SettingsFlow
from .flows.wallet import BALANCE_UNIT_FIELDS, check_day, read_balance, sensor_unit, wallet_fields
from .wording import Wording

_QUIET_HOURS = {c.CONF_QUIET_FROM: "22:00:00", c.CONF_QUIET_UNTIL: "07:00:00"}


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
            check_day(user_input[c.CONF_NEXT_TOP_UP], problems)
            balance = read_balance(self.hass, user_input, problems)
            if not problems:
                self._data = merged(user_input, [c.CONF_OPENING_BALANCE], balance | _QUIET_HOURS)
                self._title = self._data.pop(CONF_NAME).strip() or name
                return await self.async_step_balance_unit()
        fields = wallet_fields(with_balance=True)
        fields[probatio.Optional(c.CONF_BALANCE_ENTITY)] = number_entity()
        if targets := notify_targets(self.hass):
            fields[probatio.Optional(c.CONF_NOTIFY_TARGETS)] = several(targets)
        values = user_input or {CONF_NAME: name}
        return form(self, "user", fields, values, problems, unit=self.hass.config.currency)

    async def async_step_balance_unit(self, user_input: Data | None = None) -> ConfigFlowResult:
        self._data |= user_input or {}
        if sensor_unit(self.hass, self._data) is None:
            return form(self, "balance_unit", BALANCE_UNIT_FIELDS, {}, Problems())
        return await self.async_step_meter()

    async def async_step_meter(self, user_input: Data | None = None) -> ConfigFlowResult:
        preferences = await async_energy_preferences(self.hass)
        fields, problems = meter_fields(self.hass, self._data), Problems()
        if user_input is not None:
            data = merged(self._data, fields, user_input)
            if not (problems := await async_check_meter(self.hass, data, None)):
                self._data = data | register_prices(preferences, data)
                return await self.async_step_appliances()
        values = meter_suggestions(preferences) if user_input is None else user_input
        unit = wallet_unit_name(self.hass, self._data)
        return form(self, "meter", fields, values, problems, unit=unit)

    async def async_step_appliances(self, user_input: Data | None = None) -> ConfigFlowResult:
        preferences, problems = await async_energy_preferences(self.hass), Problems()
        grid = self._data.get(c.CONF_GRID_ENERGY, [])
        candidates = await async_candidates(self.hass, preferences, grid)
        if user_input is not None or not candidates.names:
            subentries = candidates.subentries(user_input or {}, problems)
            if not problems:
                return self.async_create_entry(
                    title=self._title,
                    data=self._data,
                    subentries=subentries,
                    description=None if grid else "no_grid_meter",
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
