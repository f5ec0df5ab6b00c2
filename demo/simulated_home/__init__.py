"""A Home Assistant integration for the demo: a grid meter, and appliances on metering plugs."""

from homeassistant.components.recorder import get_instance
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall

from .meters import DOMAIN, Meters, MetersEntry

PLATFORMS = [Platform.SENSOR, Platform.SWITCH]


async def async_setup_entry(hass: HomeAssistant, entry: MetersEntry) -> bool:
    """Start the meters."""
    entry.runtime_data = Meters(hass, entry)
    await entry.runtime_data.async_config_entry_first_refresh()
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)

    # Set-up cannot wait for this itself: the recorder starts its work once all set-up is over.
    async def wait_for_history(call: ServiceCall) -> None:
        await get_instance(hass).async_block_till_done()

    hass.services.async_register(DOMAIN, "wait_for_history", wait_for_history)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: MetersEntry) -> bool:
    """Stop the meters."""
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)
