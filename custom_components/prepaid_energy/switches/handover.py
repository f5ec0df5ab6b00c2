"""Keep watching while a wallet reloads, so that what people do meanwhile is not missed."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from .watcher import Watcher

_WAITING: HassKey[dict[str, Watcher]] = HassKey(f"{DOMAIN}_watchers")


@callback
def async_leave_watcher(hass: HomeAssistant, entry_id: str, watcher: Watcher) -> None:
    """Have a wallet's watcher keep what it sees until the wallet is back."""
    watcher.async_listen(None)
    hass.data.setdefault(_WAITING, {})[entry_id] = watcher
    async_drop_orphans(hass)


@callback
def async_take_watcher(hass: HomeAssistant, entry_id: str) -> Watcher | None:
    """Return the watcher that a wallet left. After a restart of Home Assistant there is none."""
    return hass.data.get(_WAITING, {}).pop(entry_id, None)


@callback
def async_drop_orphans(hass: HomeAssistant) -> None:
    """Stop the watchers of wallets that were disabled or removed."""
    waiting = hass.data.get(_WAITING, {})
    for entry_id in list(waiting):
        entry = hass.config_entries.async_get_entry(entry_id)
        if entry is None or entry.disabled_by:
            waiting.pop(entry_id).async_stop()
