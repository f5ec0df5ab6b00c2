"""Turn each kind of entity off or down, and back to how it was."""

import asyncio
import logging
from typing import Any

from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_TEMPERATURE,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    Platform,
)
from homeassistant.core import Context, HomeAssistant, State

from ..engine.switching import Setpoints, SwitchedOff
from .reading import WATER_HEATER_MODES, WATER_HEATER_ON_OFF, features, is_on, off_mode, setting_of

_LOGGER = logging.getLogger(__name__)

_TIMEOUT = 30

type Call = tuple[str, dict[str, Any]]

_TURN_ON: Call = (SERVICE_TURN_ON, {})


def pausing_calls(record: SwitchedOff, state: State) -> list[Call]:
    """Return the calls that turn an entity off, or down."""
    if record.temperature is not None:
        return [_set_targets(record.lowered)] if record.lowered else []
    if mode := off_mode(state):
        return [_set_mode(state, mode)]
    return [(SERVICE_TURN_OFF, {})]


def restoring_calls(record: SwitchedOff, state: State) -> list[Call]:
    """Return the calls that put an entity back as it was."""
    if record.before:
        return [_set_targets(record.before)]
    if is_on(state):
        return reasserting_calls(state)
    return _starting_calls(state, record.mode, record.level)


def reasserting_calls(state: State) -> list[Call]:
    """Return the calls that turn on what shows on already, and leave its settings as they are."""
    if state.domain == Platform.CLIMATE and off_mode(state):
        return [_set_mode(state, state.state)]
    if state.domain == Platform.WATER_HEATER and off_mode(state):
        return _starting_calls(state, *setting_of(state))
    return [_TURN_ON]


def _starting_calls(state: State, mode: str | None, level: int | None) -> list[Call]:
    match state.domain:
        case Platform.CLIMATE if mode:
            return (
                [_set_mode(state, mode)] if off_mode(state) else [_TURN_ON, _set_mode(state, mode)]
            )
        case Platform.WATER_HEATER if mode and features(state) & WATER_HEATER_MODES:
            has_power = features(state) & WATER_HEATER_ON_OFF
            return [_TURN_ON, _set_mode(state, mode)] if has_power else [_set_mode(state, mode)]
        case Platform.HUMIDIFIER if mode:
            return [_TURN_ON, ("set_mode", {"mode": mode})]
        case Platform.FAN if mode:
            return [(SERVICE_TURN_ON, {"preset_mode": mode})]
        case Platform.FAN if level:
            return [(SERVICE_TURN_ON, {"percentage": level})]
        case Platform.LIGHT if level:
            return [(SERVICE_TURN_ON, {"brightness": level})]
    return [_TURN_ON]


def _set_mode(state: State, mode: str) -> Call:
    if state.domain == Platform.CLIMATE:
        return "set_hvac_mode", {"hvac_mode": mode}
    return "set_operation_mode", {"operation_mode": mode}


def _set_targets(setpoints: Setpoints) -> Call:
    if setpoints.low is None or setpoints.high is None:
        return "set_temperature", {ATTR_TEMPERATURE: setpoints.target}
    return "set_temperature", {"target_temp_low": setpoints.low, "target_temp_high": setpoints.high}


async def async_send(
    hass: HomeAssistant, state: State, calls: list[Call], context: Context
) -> bool:
    """Make the calls, and tell whether they were taken. That does not mean that they worked."""
    target = {ATTR_ENTITY_ID: state.entity_id}
    try:
        async with asyncio.timeout(_TIMEOUT):
            for service, data in calls:
                await hass.services.async_call(
                    state.domain, service, target | data, blocking=True, context=context
                )
    except Exception as error:  # noqa: BLE001 - another integration's fault must not stop ours
        _LOGGER.warning("%s did not take a command: %r", state.entity_id, error)
        return False
    return True
