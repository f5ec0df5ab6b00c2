"""Each appliance's priority."""

from homeassistant.components.number import NumberEntity, NumberEntityDescription, NumberMode
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import WalletEntry
from .engine.settings import MAX_PRIORITY
from .entity import ApplianceEntity, add_for_appliances
from .upkeep import async_set_priorities, check_priority
from .wallet import translated_refusals

PARALLEL_UPDATES = 0
PRIORITY = NumberEntityDescription(
    key="priority",
    entity_category=EntityCategory.CONFIG,
    mode=NumberMode.BOX,
    native_min_value=1,
    native_max_value=MAX_PRIORITY,
    native_step=1,
)


async def async_setup_entry(
    hass: HomeAssistant, entry: WalletEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the numbers."""
    wallet = entry.runtime_data
    add_for_appliances(
        wallet, async_add_entities, lambda owner: [Priority(wallet, PRIORITY, owner)]
    )


class Priority(ApplianceEntity, NumberEntity):
    """1 comes first."""

    @property
    def native_value(self) -> int:
        return self.appliance.priority

    async def async_set_native_value(self, value: float) -> None:
        with translated_refusals():
            priority = check_priority(value)
        await async_set_priorities(self.coordinator, {self.owner: priority})
