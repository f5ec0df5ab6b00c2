"""Turn each kind of entity off, and back to how it was."""

import asyncio
import logging
from typing import Any

from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_SUPPORTED_FEATURES,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_STANDBY,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import Context, HomeAssistant, State

from ..engine.switching import SwitchedOff

_LOGGER = logging.getLogger(__name__)

SWITCHABLE_DOMAINS: list[str] = [
    Platform.SWITCH,
    "input_boolean",
    Platform.LIGHT,
    Platform.FAN,
    Platform.CLIMATE,
    Platform.WATER_HEATER,
    Platform.HUMIDIFIER,
    Platform.MEDIA_PLAYER,
]
_TIMEOUT = 30
# WaterHeaterEntityFeature's values; importing it would make that component a dependency.
_WATER_HEATER_MODES, _WATER_HEATER_ON_OFF = 2, 8

type Call = tuple[str, dict[str, Any]]


def is_on(state: State | None) -> bool | None:
    """Tell whether an entity is on in any mode; None while that is not known."""
    if state is None or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN):
        return None
    return state.state not in (STATE_OFF, STATE_STANDBY)


def setting_of(state: State) -> tuple[str | None, int | None]:
    """Return the mode and the level that an entity is to come back with."""
    attributes = state.attributes
    modes: dict[str, Any] = {
        Platform.CLIMATE: state.state,
        Platform.WATER_HEATER: state.state,
        Platform.FAN: attributes.get("preset_mode"),
        Platform.HUMIDIFIER: attributes.get("mode"),
    }
    levels: dict[str, Any] = {
        Platform.LIGHT: attributes.get("brightness"),
        Platform.FAN: attributes.get("percentage"),
    }
    mode, level = modes.get(state.domain), levels.get(state.domain)
    return str(mode) if mode else None, int(level) if level else None


async def async_turn_off(hass: HomeAssistant, state: State, context: Context) -> None:
    """Send the command. Only the entity's state tells whether it worked."""
    call: Call = (SERVICE_TURN_OFF, {})
    if STATE_OFF in (state.attributes.get("hvac_modes") or ()):
        call = ("set_hvac_mode", {"hvac_mode": STATE_OFF})
    elif STATE_OFF in (state.attributes.get("operation_list") or ()):
        call = ("set_operation_mode", {"operation_mode": STATE_OFF})
    await _async_call(hass, state, [call], context)


async def async_restore(hass: HomeAssistant, before: SwitchedOff, state: State) -> None:
    """Turn an entity back on as it was."""
    await _async_call(hass, state, _restoring_calls(before, state), Context())


def _restoring_calls(before: SwitchedOff, state: State) -> list[Call]:
    turn_on: Call = (SERVICE_TURN_ON, {})
    features = state.attributes.get(ATTR_SUPPORTED_FEATURES, 0)
    match state.domain:
        case Platform.CLIMATE:
            return [("set_hvac_mode", {"hvac_mode": before.mode})]
        case Platform.WATER_HEATER if features & _WATER_HEATER_MODES:
            set_mode: Call = ("set_operation_mode", {"operation_mode": before.mode})
            return [turn_on, set_mode] if features & _WATER_HEATER_ON_OFF else [set_mode]
        case Platform.HUMIDIFIER if before.mode:
            return [turn_on, ("set_mode", {"mode": before.mode})]
        case Platform.FAN if before.mode:
            return [(SERVICE_TURN_ON, {"preset_mode": before.mode})]
        case Platform.FAN if before.level:
            return [(SERVICE_TURN_ON, {"percentage": before.level})]
        case Platform.LIGHT if before.level:
            return [(SERVICE_TURN_ON, {"brightness": before.level})]
    return [turn_on]


async def _async_call(
    hass: HomeAssistant, state: State, calls: list[Call], context: Context
) -> None:
    target = {ATTR_ENTITY_ID: state.entity_id}
    try:
        async with asyncio.timeout(_TIMEOUT):
            for service, data in calls:
                await hass.services.async_call(
                    state.domain, service, target | data, blocking=True, context=context
                )
    except Exception as error:  # noqa: BLE001 - another integration's fault must not stop ours
        _LOGGER.warning("%s did not take a command: %r", state.entity_id, error)
