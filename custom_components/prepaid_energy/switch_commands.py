"""Turn each kind of entity off, and back to how it was."""

import asyncio
import logging
from collections.abc import Iterable
from dataclasses import dataclass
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
from homeassistant.core import HomeAssistant, State, split_entity_id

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


@dataclass(frozen=True, slots=True, kw_only=True)
class SwitchedOff:
    """An entity that we turned off, and how it was."""

    entity_id: str
    at: float
    back_on: bool
    mode: str | None = None
    level: int | None = None
    # Seen to be off. If it is on after that, someone wanted it on.
    confirmed: bool = False
    # Switched off from a message, whatever the mode.
    by_request: bool = False


def is_on(state: State | None) -> bool | None:
    """Tell whether an entity is on in any mode; None while that is not known."""
    if state is None or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN):
        return None
    return state.state not in (STATE_OFF, STATE_STANDBY)


def remember(state: State, at: float, *, back_on: bool, by_request: bool) -> SwitchedOff:
    """Note how an entity is set, before turning it off."""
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
    return SwitchedOff(
        entity_id=state.entity_id,
        at=at,
        back_on=back_on,
        mode=str(mode) if mode else None,
        level=int(level) if level else None,
        by_request=by_request,
    )


async def async_turn_off(hass: HomeAssistant, state: State) -> None:
    """Send the command. Only the entity's state tells whether it worked."""
    call: Call = (SERVICE_TURN_OFF, {})
    if state.domain == Platform.CLIMATE and STATE_OFF in state.attributes.get("hvac_modes", ()):
        call = ("set_hvac_mode", {"hvac_mode": STATE_OFF})
    elif state.domain == Platform.WATER_HEATER and _features(state) == _WATER_HEATER_MODES:
        call = ("set_operation_mode", {"operation_mode": STATE_OFF})
    await _async_call(hass, state.entity_id, [call])


async def async_restore(hass: HomeAssistant, before: SwitchedOff, state: State) -> None:
    """Turn an entity back on as it was."""
    await _async_call(hass, before.entity_id, _restoring_calls(before, state))


async def async_release(hass: HomeAssistant, switched_off: Iterable[SwitchedOff]) -> None:
    """Restore all that may be restored, for a wallet that will not be here to check."""
    restores = []
    for before in switched_off:
        state = hass.states.get(before.entity_id)
        if before.back_on and state and not is_on(state):
            restores.append(async_restore(hass, before, state))
    await asyncio.gather(*restores)


def _features(state: State) -> int:
    features = int(state.attributes.get(ATTR_SUPPORTED_FEATURES, 0))
    return features & (_WATER_HEATER_MODES | _WATER_HEATER_ON_OFF)


def _restoring_calls(before: SwitchedOff, state: State) -> list[Call]:
    turn_on: Call = (SERVICE_TURN_ON, {})
    match state.domain:
        case Platform.CLIMATE:
            return [("set_hvac_mode", {"hvac_mode": before.mode})]
        case Platform.WATER_HEATER if _features(state) & _WATER_HEATER_MODES:
            set_mode: Call = ("set_operation_mode", {"operation_mode": before.mode})
            return [turn_on, set_mode] if _features(state) & _WATER_HEATER_ON_OFF else [set_mode]
        case Platform.HUMIDIFIER if before.mode:
            return [turn_on, ("set_mode", {"mode": before.mode})]
        case Platform.FAN if before.mode:
            return [(SERVICE_TURN_ON, {"preset_mode": before.mode})]
        case Platform.FAN if before.level:
            return [(SERVICE_TURN_ON, {"percentage": before.level})]
        case Platform.LIGHT if before.level:
            return [(SERVICE_TURN_ON, {"brightness": before.level})]
    return [turn_on]


async def _async_call(hass: HomeAssistant, entity_id: str, calls: list[Call]) -> None:
    domain = split_entity_id(entity_id)[0]
    try:
        async with asyncio.timeout(_TIMEOUT):
            for service, data in calls:
                await hass.services.async_call(
                    domain, service, {ATTR_ENTITY_ID: entity_id, **data}, blocking=True
                )
    except Exception as error:  # noqa: BLE001 - another integration's fault must not stop ours
        _LOGGER.warning("%s did not take a command: %r", entity_id, error)
