"""Plan again, and boost an appliance."""

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import BUTTON_BOOST_SECONDS
from .coordinator import WalletEntry
from .engine import events as ev
from .entity import ApplianceEntity, WalletEntity, add_for_appliances

PARALLEL_UPDATES = 0
REPLAN = ButtonEntityDescription(key="replan", entity_category=EntityCategory.CONFIG)
BOOST = ButtonEntityDescription(key="boost")


async def async_setup_entry(
    hass: HomeAssistant, entry: WalletEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the buttons."""
    wallet = entry.runtime_data
    async_add_entities([Replan(wallet, REPLAN)])
    add_for_appliances(wallet, async_add_entities, lambda owner: [Boost(wallet, BOOST, owner)])


class Replan(WalletEntity, ButtonEntity):
    """Forecast and plan again."""

    async def async_press(self) -> None:
        await self.coordinator.planner.async_replan()


class Boost(ApplianceEntity, ButtonEntity):
    """Allow the appliance for an hour."""

    async def async_press(self) -> None:
        await self.coordinator.async_act(
            ev.Exempted(self.owner, BUTTON_BOOST_SECONDS), replan=False
        )
