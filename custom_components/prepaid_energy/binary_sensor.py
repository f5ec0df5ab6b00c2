"""Whether each appliance is allowed."""

from typing import Any

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import WalletEntry
from .entity import ApplianceEntity, add_for_appliances
from .views import iso_time

PARALLEL_UPDATES = 0
ALLOWED = BinarySensorEntityDescription(key="allowed")


async def async_setup_entry(
    hass: HomeAssistant, entry: WalletEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the binary sensors."""
    wallet = entry.runtime_data
    add_for_appliances(wallet, async_add_entities, lambda owner: [Allowed(wallet, ALLOWED, owner)])


class Allowed(ApplianceEntity, BinarySensorEntity):
    """Off while the appliance is paused."""

    @property
    def is_on(self) -> bool:
        return self.appliance.allowed

    @property
    def extra_state_attributes(self) -> dict[str, Any]:
        return {"reason": self.appliance.reason.value, "until": iso_time(self.appliance.until)}
