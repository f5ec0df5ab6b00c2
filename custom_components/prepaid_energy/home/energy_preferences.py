"""What the Energy dashboard already knows about the home."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, cast

from homeassistant.components.energy.data import async_get_manager
from homeassistant.core import HomeAssistant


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
    included_in: Mapping[str, str] = field(default_factory=dict)


async def async_energy_preferences(hass: HomeAssistant) -> EnergyPreferences:
    """Read the dashboard's settings."""
    # Its keys differ between releases.
    data = cast("Mapping[str, Any]", (await async_get_manager(hass)).data or {})
    devices = data.get("device_consumption", ())
    return EnergyPreferences(
        tuple(
            GridRegister(
                source["stat_energy_from"],
                source.get("number_energy_price"),
                source.get("entity_energy_price"),
            )
            for source in data.get("energy_sources", ())
            if source["type"] == "grid" and source.get("stat_energy_from")
        ),
        {device["stat_consumption"]: device.get("name") for device in devices},
        {
            device["stat_consumption"]: device["included_in_stat"]
            for device in devices
            if device.get("included_in_stat")
        },
    )
