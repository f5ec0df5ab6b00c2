"""What the Energy dashboard already knows about the home."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, cast

from homeassistant.components.energy.data import EnergyManager, async_get_manager
from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from .circuits import present_ids, twins

_MANAGER: HassKey[EnergyManager] = HassKey(f"{DOMAIN}_energy_manager")
_ENERGY, _POWER, _PARENT = _SENSOR_KEYS = ("stat_consumption", "stat_rate", "included_in_stat")


@dataclass(frozen=True, slots=True)
class GridRegister:
    """One import register and its price."""

    source: str
    price: float | None
    price_entity: str | None


@dataclass(frozen=True, slots=True)
class EnergyPreferences:
    """The dashboard's grid and devices. Both are empty without one."""

    registers: tuple[GridRegister, ...] = ()
    # Each device's statistic, with the name that the user gave it there.
    devices: Mapping[str, str | None] = field(default_factory=dict)
    # Each sensor leads to the others on the same thing, and the last of them to its circuit's.
    included_in: Mapping[str, str] = field(default_factory=dict)


async def async_energy_preferences(hass: HomeAssistant) -> EnergyPreferences:
    """Read the dashboard's settings."""
    hass.data[_MANAGER] = await async_get_manager(hass)
    return EnergyPreferences(
        tuple(
            GridRegister(
                source["stat_energy_from"],
                source.get("number_energy_price"),
                source.get("entity_energy_price"),
            )
            for source in _section(hass, "energy_sources")
            if source["type"] == "grid" and source.get("stat_energy_from")
        ),
        {device[_ENERGY]: device.get("name") for device in _devices(hass)},
        nesting(hass),
    )


def nesting(hass: HomeAssistant) -> dict[str, str]:
    """Return `included_in` as it is now, once the settings have been read at all."""
    devices = _devices(hass)
    circuits = {device[_PARENT] for device in devices if device.get(_PARENT)}
    taken = {device.get(key) for device in devices for key in _SENSOR_KEYS}
    included_in: dict[str, str] = {}
    for device in devices:
        if not device.get(_PARENT) and device[_ENERGY] not in circuits:
            continue
        others = [each for each in twins(hass, device[_ENERGY]) if each not in taken]
        taken.update(others)
        same = dict.fromkeys([device[_ENERGY], device.get(_POWER), *others])
        included_in.update(pairwise(filter(None, [*same, device.get(_PARENT)])))
    return included_in


def dashboard_sensors(hass: HomeAssistant) -> set[str]:
    """Return the sensors that the dashboard's devices name."""
    return {device[key] for device in _devices(hass) for key in _SENSOR_KEYS if device.get(key)}


def _devices(hass: HomeAssistant) -> list[dict[str, Any]]:
    """Return the devices, with the present ids of their sensors."""
    devices = _section(hass, "device_consumption")
    now = present_ids(hass, (d[key] for d in devices for key in _SENSOR_KEYS if d.get(key)))
    return [
        {**device, **{key: now[device[key]] for key in _SENSOR_KEYS if device.get(key) in now}}
        for device in devices
    ]


def _section(hass: HomeAssistant, name: str) -> list[Mapping[str, Any]]:
    manager = hass.data.get(_MANAGER)
    # Its keys differ between releases.
    return list(cast("Mapping[str, Any]", (manager and manager.data) or {}).get(name, ()))
