"""What the home's wallets use already."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .. import const as c


def own_entities(hass: HomeAssistant) -> set[str]:
    """Return every wallet's own entities."""
    return {e.entity_id for e in er.async_get(hass).entities.values() if e.platform == c.DOMAIN}


def grid_meters(hass: HomeAssistant, but: ConfigEntry | None = None) -> set[str]:
    """Return every wallet's grid meters."""
    return {
        source
        for entry in hass.config_entries.async_entries(c.DOMAIN)
        if entry is not but
        for source in entry.data.get(c.CONF_GRID_ENERGY, ())
    }


def of_appliances(hass: HomeAssistant, key: str, but: str | None = None) -> set[str]:
    """Return the source or the switch of every appliance in every wallet."""
    return {
        subentry.data[key]
        for entry in hass.config_entries.async_entries(c.DOMAIN)
        for subentry in entry.subentries.values()
        if subentry.subentry_id != but and key in subentry.data
    }
