"""Tell what others' action calls ask of an entity, since an off to what is off shows nowhere."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from homeassistant.const import (
    ATTR_ENTITY_ID,
    ATTR_STATE,
    ENTITY_MATCH_ALL,
    SERVICE_TOGGLE,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    Platform,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ..engine.switching import Ask
from .reading import is_on

_MODES = ("hvac_mode", "operation_mode")
_LEVELS = ("brightness", "brightness_pct", "percentage")
_ASKS = {
    SERVICE_TURN_ON: Ask.ON,
    SERVICE_TURN_OFF: Ask.OFF,
    "set_percentage": Ask.ON,
    "set_hvac_mode": Ask.ON,
    "set_operation_mode": Ask.MODE,
    "set_temperature": Ask.TARGET,
    "set_preset_mode": Ask.TARGET,
}


def asks_in(
    hass: HomeAssistant, domain: str, service: str, data: Mapping[str, Any], among: Collection[str]
) -> Iterator[tuple[str, Ask]]:
    """Yield each of some entities that a call is for, with what it asks."""
    if domain == Platform.SCENE:
        yield from (
            (each, Ask.OFF) for each in _off_in_scenes(hass, service, data) if each in among
        )
    elif service in _ASKS or service == SERVICE_TOGGLE:
        for entity_id in _targets(hass, data, among):
            if entity_id.partition(".")[0] == domain:
                yield entity_id, _ask(hass, entity_id, service, data)


def _ask(hass: HomeAssistant, entity_id: str, service: str, data: Mapping[str, Any]) -> Ask:
    if service == SERVICE_TOGGLE:
        return Ask.OFF if is_on(hass.states.get(entity_id)) else Ask.ON
    to_off = any(str(data.get(key)).lower() == STATE_OFF for key in _MODES)
    to_nothing = any(data.get(key) in (0, "0") for key in _LEVELS)
    return Ask.OFF if to_off or to_nothing else _ASKS[service]


def _targets(hass: HomeAssistant, data: Mapping[str, Any], among: Collection[str]) -> list[str]:
    named = data.get(ATTR_ENTITY_ID)
    if named == ENTITY_MATCH_ALL:
        return list(among)
    # The event has the call as it was typed.
    if isinstance(named, str):
        data = {**data, ATTR_ENTITY_ID: [each.strip() for each in named.split(",")]}
    found = async_extract_referenced_entity_ids(hass, TargetSelection(dict(data)))
    return [each for each in found.referenced | found.indirectly_referenced if each in among]


def _off_in_scenes(hass: HomeAssistant, service: str, data: Mapping[str, Any]) -> Iterator[str]:
    """A scene sends nothing to an entity that is already as it wants."""
    if service == "apply":
        for entity_id, wanted in data.get("entities", {}).items():
            state = wanted.get(ATTR_STATE) if isinstance(wanted, Mapping) else wanted
            if state in (STATE_OFF, False):
                yield entity_id
    elif service == SERVICE_TURN_ON:
        scenes = {
            each.entity_id: each for each in hass.data[DATA_INSTANCES][Platform.SCENE].entities
        }
        for scene in _targets(hass, data, scenes):
            states = getattr(getattr(scenes[scene], "scene_config", None), "states", {})
            yield from (each for each, state in states.items() if state.state == STATE_OFF)
