"""Which wallets and appliances an automation's target stands for."""

from collections.abc import Iterable

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids
from homeassistant.helpers.typing import ConfigType

from ..const import DOMAIN


def targeted(hass: HomeAssistant, target: ConfigType) -> set[tuple[str, str | None]]:
    """Return each one's entry id, with its subentry id if it is an appliance.

    A wallet that is named brings its appliances. One that merely lies in a targeted area does not.
    """
    ours = [
        device
        for entry in hass.config_entries.async_entries(DOMAIN)
        for device in dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    ]
    selection = TargetSelection(target)
    named = selection.device_ids | _devices_of(hass, selection.entity_ids)
    selection.device_ids |= {device.id for device in ours if device.via_device_id in named}
    found = async_extract_referenced_entity_ids(hass, selection)
    # Devices count by themselves, as their entities may be hidden or disabled.
    ids = found.referenced_devices | _devices_of(
        hass, found.referenced | found.indirectly_referenced
    )
    return {(d.config_entry_id, d.config_subentry_id) for d in ours if d.id in ids}


def _devices_of(hass: HomeAssistant, entity_ids: Iterable[str]) -> set[str]:
    entities = map(er.async_get(hass).async_get, entity_ids)
    return {entity.device_id for entity in entities if entity and entity.device_id}
