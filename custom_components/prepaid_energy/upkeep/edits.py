"""Keep a running wallet in step with its settings, wherever they are changed."""

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import callback
from homeassistant.helpers.event import async_track_device_registry_updated_event

from ..coordinator import WalletCoordinator
from ..home import async_energy_preferences
from ..wallet import Activity, ActivityType, read_config
from .priorities import async_set_priorities


@callback
def async_follow_edits(coordinator: WalletCoordinator, devices: list[str]) -> None:
    """Plan again when priorities change, and reload when anything else does."""
    hass, entry = coordinator.hass, coordinator.config_entry
    waiting = False

    async def compare() -> None:
        nonlocal waiting
        nesting = (await async_energy_preferences(hass)).included_in
        # Edits made in one go, or while setting up, are then seen together.
        async with entry.setup_lock:
            waiting = False
        if entry.state is not ConfigEntryState.LOADED or entry.runtime_data is not coordinator:
            return
        config = read_config(hass, entry, nesting)
        if config != coordinator.config.with_priorities(config.priorities):
            waiting = True
            hass.config_entries.async_schedule_reload(entry.entry_id)
        elif config != coordinator.config:
            await async_set_priorities(coordinator, config.priorities)

    @callback
    def check(*_: object) -> None:
        nonlocal waiting
        if not waiting:
            waiting = True
            hass.async_create_task(compare(), eager_start=False)

    async def entry_updated(*_: object) -> None:
        check()

    @callback
    def planned(activity: Activity) -> None:
        """The Energy dashboard's changes cannot be followed, so look with each plan."""
        if activity.type is ActivityType.PLANNED:
            check()

    entry.async_on_unload(entry.add_update_listener(entry_updated))
    entry.async_on_unload(hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, check))
    entry.async_on_unload(async_track_device_registry_updated_event(hass, devices, check))
    entry.async_on_unload(coordinator.activities.async_listen(planned))
