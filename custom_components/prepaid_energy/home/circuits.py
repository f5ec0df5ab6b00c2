"""Which sensors measure the same thing, and which switches are on it."""

import re
from collections.abc import Iterable

from homeassistant.const import ATTR_UNIT_OF_MEASUREMENT, Platform, UnitOfPower
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN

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
# These show themselves on the device of the plug that they work.
_HELPERS = ("generic_thermostat", "generic_hygrostat", "switch_as_x", "group")
_FORMER_IDS = "former_ids"
_QUANTITY = re.compile(r"_(energy|power)(?=_|$)")


@callback
def async_note_rename(hass: HomeAssistant, old: str, new: str) -> None:
    """Keep a sensor's old id with it, as the Energy dashboard goes on using that."""
    registry = er.async_get(hass)
    if entity := registry.async_get(new):
        former = dict.fromkeys([*_former_ids(entity), old])
        registry.async_update_entity_options(new, DOMAIN, {_FORMER_IDS: list(former)})


def present_ids(hass: HomeAssistant, sources: Iterable[str]) -> dict[str, str]:
    """Return the new id of each of these sensors that was renamed."""
    registry = er.async_get(hass)
    gone = {s for s in sources if ":" not in s and not registry.async_is_registered(s)}
    if not gone:
        return {}
    return {
        old: entity.entity_id
        for entity in registry.entities.values()
        for old in _former_ids(entity)
        if old in gone
    }


def _former_ids(entity: er.RegistryEntry) -> list[str]:
    return list(entity.options[DOMAIN].get(_FORMER_IDS, ())) if DOMAIN in entity.options else []


def device_switches(hass: HomeAssistant, source: str) -> list[str]:
    """Return the switches on a sensor's device."""
    return [
        entity.entity_id
        for entity in on_device(hass, source)
        if entity.domain in SWITCHABLE_DOMAINS
        and entity.entity_category is None
        and entity.platform not in _HELPERS
    ]


def switch_of(source: str, switches: list[str]) -> str | None:
    """Return a device's only switch or, on a power strip, the one named most like a sensor."""
    if len(switches) == 1:
        return switches[0]
    name = f"{_QUANTITY.sub('', source.partition('.')[2])}_"
    alike = [switch for switch in switches if name.startswith(f"{switch.partition('.')[2]}_")]
    return max(alike, key=len, default=None)


def twins(hass: HomeAssistant, source: str) -> list[str]:
    """Return the other sensors that surely measure what an energy sensor does."""
    sensors = [e for e in on_device(hass, source) if e.domain == Platform.SENSOR]
    power = [sensor.entity_id for sensor in sensors if _is_power(hass, sensor)]
    switches = len(device_switches(hass, source))
    if len(power) <= 1 and switches <= 1:
        found = [sensor.entity_id for sensor in sensors] if switches else power
    else:
        found = [each for each in power if _QUANTITY.sub("", each) == _QUANTITY.sub("", source)]
    # A helper that adds up a power sensor names it.
    state = hass.states.get(source)
    if state and isinstance(summed := state.attributes.get("source"), str):
        found.append(summed)
    return [each for each in found if each != source]


def on_device(hass: HomeAssistant, entity_id: str) -> list[er.RegistryEntry]:
    """Return all the entities of an entity's device."""
    registry = er.async_get(hass)
    entity = registry.async_get(entity_id)
    if entity is None or entity.device_id is None:
        return []
    return er.async_entries_for_device(registry, entity.device_id)


def _is_power(hass: HomeAssistant, sensor: er.RegistryEntry) -> bool:
    state = hass.states.get(sensor.entity_id)
    unit = state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) if state else None
    return (unit or sensor.unit_of_measurement) in UnitOfPower
