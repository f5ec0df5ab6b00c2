"""The base of every entity. Entities only read the coordinator's snapshot."""

from collections.abc import Callable, Iterable

from homeassistant.const import Platform
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN
from .coordinator import WalletCoordinator
from .engine.report import ApplianceSnapshot
from .wallet import entity_id_of, unique_id


class WalletEntity(CoordinatorEntity[WalletCoordinator]):
    """An entity on the wallet's device, or on that of the appliance that owns it."""

    _attr_has_entity_name = True

    def __init__(
        self, coordinator: WalletCoordinator, description: EntityDescription, owner: str = ""
    ) -> None:
        super().__init__(coordinator)
        self.entity_description = description
        self.owner = owner or coordinator.config_entry.entry_id
        self._attr_translation_key = description.key
        self._attr_unique_id = unique_id(self.owner, description.key)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, self.owner)})
        self._shown: object = None

    @callback
    def _handle_coordinator_update(self) -> None:
        """Write only what has changed: most snapshots leave most entities as they were."""
        if (shown := (self.state, self.extra_state_attributes)) != self._shown:
            self._shown = shown
            self.async_write_ha_state()


class ApplianceEntity(WalletEntity):
    """An entity on an appliance's device."""

    @property
    def appliance(self) -> ApplianceSnapshot:
        return self.coordinator.data.appliances[self.owner]


def add_for_appliances(
    coordinator: WalletCoordinator,
    add_entities: AddConfigEntryEntitiesCallback,
    make: Callable[[str], Iterable[Entity]],
) -> None:
    """Add each appliance's entities under its subentry."""
    for appliance in coordinator.config.names:
        add_entities(make(appliance), config_subentry_id=appliance)


@callback
def async_drop_entity(coordinator: WalletCoordinator, platform: Platform, key: str) -> None:
    """Remove an entity that the wallet's settings no longer call for."""
    hass = coordinator.hass
    if entity_id := entity_id_of(hass, platform, coordinator.config_entry.entry_id, key):
        er.async_get(hass).async_remove(entity_id)
