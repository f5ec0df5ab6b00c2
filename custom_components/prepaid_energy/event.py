"""What happened, for automations."""

from homeassistant.components.event import EventEntity, EventEntityDescription
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import WalletEntry
from .entity import WalletEntity
from .views import activity_view
from .wallet import Activity, ActivityType

PARALLEL_UPDATES = 0
ACTIVITY = EventEntityDescription(key="activity", event_types=[kind.value for kind in ActivityType])


async def async_setup_entry(
    hass: HomeAssistant, entry: WalletEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the event entity."""
    async_add_entities([ActivityEvent(entry.runtime_data, ACTIVITY)])


class ActivityEvent(WalletEntity, EventEntity):
    """Pauses, plans, top-ups and warnings. The logbook gives each a line, under this name."""

    @property
    def suggested_object_id(self) -> str:
        """Keep the released id, whatever the name."""
        return self.entity_description.key

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.coordinator.activities.async_listen(self._report))

    @callback
    def _report(self, activity: Activity) -> None:
        self._trigger_event(activity.type.value, activity_view(self.coordinator, activity))
        self.async_write_ha_state()
