"""The energy meters."""

from homeassistant.components.sensor import SensorDeviceClass, SensorEntity, SensorStateClass
from homeassistant.const import UnitOfEnergy
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .history import meter_id
from .meters import MeterEntity, MetersEntry


async def async_setup_entry(
    hass: HomeAssistant, entry: MetersEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a meter for the grid and for each appliance."""
    meters = entry.runtime_data
    async_add_entities(Energy(meters, key, meter_id(key)) for key in meters.simulation.names)


class Energy(MeterEntity, SensorEntity):
    """A meter's running total."""

    _attr_device_class = SensorDeviceClass.ENERGY
    _attr_native_unit_of_measurement = UnitOfEnergy.KILO_WATT_HOUR
    _attr_state_class = SensorStateClass.TOTAL_INCREASING
    _attr_suggested_display_precision = 3

    @property
    def native_value(self) -> float:
        return round(self.coordinator.data["kwh"][self.key], 4)
