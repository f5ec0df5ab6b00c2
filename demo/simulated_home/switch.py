"""The appliances' plugs."""

from typing import Any

from homeassistant.components.switch import SwitchDeviceClass, SwitchEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .meters import MeterEntity, MetersEntry
from .simulation import plug_id


async def async_setup_entry(
    hass: HomeAssistant, entry: MetersEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a plug for each appliance that has one."""
    meters = entry.runtime_data
    async_add_entities(
        Plug(meters, key, plug_id(key)) for key in meters.simulation.fittings["plugs"]
    )


class Plug(MeterEntity, SwitchEntity):
    """A plug that lets its appliance draw, or not."""

    _attr_device_class = SwitchDeviceClass.OUTLET
    _attr_name = "Plug"

    @property
    def is_on(self) -> bool:
        return self.key not in self.coordinator.data["off"]

    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.coordinator.async_switch(self.key, on=True)

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.coordinator.async_switch(self.key, on=False)
