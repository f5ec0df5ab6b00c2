"""The wallet's mode."""

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import WalletEntry
from .engine import events as ev
from .engine.settings import Mode
from .entity import WalletEntity

PARALLEL_UPDATES = 0
MODE = SelectEntityDescription(key="mode", options=[mode.value for mode in Mode])


async def async_setup_entry(
    hass: HomeAssistant, entry: WalletEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the select."""
    async_add_entities([ModeSelect(entry.runtime_data, MODE)])


class ModeSelect(WalletEntity, SelectEntity):
    """What a pause does."""

    @property
    def current_option(self) -> str:
        return self.coordinator.data.mode.value

    async def async_select_option(self, option: str) -> None:
        await self.coordinator.async_act(ev.ModeSet(Mode(option)), replan=False)
