"""The repairs that ask for a value."""

from contextlib import suppress
from typing import Any

import probatio
from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.selector import DateSelector, TextSelector

from .const import CONF_NEXT_TOP_UP, DOMAIN
from .services import ATTR_BALANCE
from .upkeep import BALANCE_UNKNOWN
from .wallet import NotSavedError, plain_markdown


class AskFlow(RepairsFlow):
    """Ask for one value, and pass it to the action that takes it."""

    def __init__(self, entry_id: str, action: str, field: str, selector: object) -> None:
        self._entry_id = entry_id
        self._action = action
        self._schema = probatio.Schema({probatio.Required(field): selector})

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> RepairsFlowResult:
        return await self.async_step_ask()

    async def async_step_ask(self, user_input: dict[str, Any] | None = None) -> RepairsFlowResult:
        entries = self.hass.config_entries.async_loaded_entries(DOMAIN)
        entry = next((entry for entry in entries if entry.entry_id == self._entry_id), None)
        if entry is None:
            return self.async_abort(reason="not_loaded")
        errors, placeholders = {}, {"wallet": plain_markdown(entry.title)}
        if user_input is not None:
            data = {ATTR_CONFIG_ENTRY_ID: self._entry_id, **user_input}
            try:
                # The answer counts all the same, and a failed write has a repair of its own.
                with suppress(NotSavedError):
                    await self.hass.services.async_call(DOMAIN, self._action, data, blocking=True)
            except ServiceValidationError as error:
                errors["base"] = str(error.translation_key)
                placeholders |= error.translation_placeholders or {}
            else:
                return self.async_create_entry(data={})
        return self.async_show_form(
            step_id="ask",
            data_schema=self.add_suggested_values_to_schema(self._schema, user_input),
            errors=errors,
            description_placeholders=placeholders,
        )


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any]
) -> RepairsFlow:
    """Return the flow for an issue."""
    entry_id = data[ATTR_CONFIG_ENTRY_ID]
    if data["key"] == BALANCE_UNKNOWN:
        return AskFlow(entry_id, "set_balance", ATTR_BALANCE, TextSelector())
    return AskFlow(entry_id, "set_next_top_up", CONF_NEXT_TOP_UP, DateSelector())
