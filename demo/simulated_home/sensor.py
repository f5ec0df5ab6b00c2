"""The energy meters, the house's power and the supplier's balance."""

from homeassistant.components.sensor import SensorDeviceClass, SensorEntity, SensorStateClass
from homeassistant.const import UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .meters import DOMAIN, MeterEntity, Meters, MetersEntry
from .simulation import BALANCE_ID, HOUR_SECONDS, Account, meter_id, power_id


async def async_setup_entry(
    hass: HomeAssistant, entry: MetersEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the sensors that this home has."""
    meters = entry.runtime_data
    fittings, grid = meters.simulation.fittings, meters.simulation.grid
    async_add_entities(Energy(meters, key, meter_id(key)) for key in fittings["meters"])
    if fittings["power_since"] is not None:
        async_add_entities([Power(meters, grid, power_id(grid))])
    if account := fittings["account"]:
        async_add_entities([Balance(meters, account)])


class Energy(MeterEntity, SensorEntity):
    """A meter's running total."""

    _attr_device_class = SensorDeviceClass.ENERGY
    _attr_native_unit_of_measurement = UnitOfEnergy.KILO_WATT_HOUR
    _attr_state_class = SensorStateClass.TOTAL_INCREASING
    _attr_suggested_display_precision = 3

    @property
    def native_value(self) -> float:
        return round(self.coordinator.data["kwh"][self.key], 4)


class Power(MeterEntity, SensorEntity):
    """What the house draws now."""

    _attr_device_class = SensorDeviceClass.POWER
    _attr_native_unit_of_measurement = UnitOfPower.WATT
    _attr_state_class = SensorStateClass.MEASUREMENT

    @property
    def native_value(self) -> int:
        now, off = self.coordinator.data["at"], self.coordinator.data["off"]
        kwh_a_second = self.coordinator.simulation.drawn(now, now + 1, off)[self.key]
        return round(1000 * HOUR_SECONDS * kwh_a_second)


class Balance(MeterEntity, SensorEntity):
    """The credit, as the supplier's website shows it."""

    _attr_device_class = SensorDeviceClass.MONETARY
    _attr_name = "Balance"

    def __init__(self, meters: Meters, account: Account) -> None:
        super().__init__(meters, meters.simulation.grid, BALANCE_ID)
        self._account = account
        self._attr_native_unit_of_measurement = account["currency"]
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, BALANCE_ID)}, name="Electricity account", model="Simulated"
        )

    @property
    def native_value(self) -> float:
        meters = self.coordinator
        return meters.simulation.published_balance(self._account, meters.data["at"])
