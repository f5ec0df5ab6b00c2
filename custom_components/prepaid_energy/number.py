"""Each appliance's priority, and what is left of the budget."""

from decimal import Decimal

from homeassistant.components.number import (
    NumberDeviceClass,
    NumberEntity,
    NumberEntityDescription,
    NumberMode,
)
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import WalletEntry
from .engine import events as ev
from .engine.settings import MAX_PRIORITY
from .entity import ApplianceEntity, WalletEntity, add_for_appliances, async_drop_entity
from .upkeep import async_set_priorities, check_priority
from .views import rounded
from .wallet import translated_refusals

PARALLEL_UPDATES = 0
BUDGET_LEFT = "budget_left"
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
    settings = wallet.config.settings
    if settings.budget:
        description = NumberEntityDescription(
            key=BUDGET_LEFT,
            device_class=NumberDeviceClass.MONETARY,
            mode=NumberMode.BOX,
            native_min_value=0,
            native_max_value=float(settings.budget),
            native_step=10.0**-settings.tariff.purchase.decimals,
            native_unit_of_measurement=hass.config.currency,
        )
        async_add_entities([BudgetLeft(wallet, description)])
    else:
        async_drop_entity(wallet, Platform.NUMBER, BUDGET_LEFT)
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


class BudgetLeft(WalletEntity, NumberEntity):
    """Top-ups draw it down. It can be set when the money has gone on something else."""

    @property
    def native_value(self) -> float | None:
        return rounded(self.coordinator.data.buying.budget_left)

    async def async_set_native_value(self, value: float) -> None:
        await self.coordinator.async_act(ev.BudgetLeftSet(Decimal(str(value))))
