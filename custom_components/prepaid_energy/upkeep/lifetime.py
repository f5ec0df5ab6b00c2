"""When a wallet must leave the home alone."""

from homeassistant.config_entries import ConfigEntryState

from ..coordinator import WalletCoordinator

_RUNNING = (ConfigEntryState.SETUP_IN_PROGRESS, ConfigEntryState.LOADED)


def is_winding_down(wallet: WalletCoordinator) -> bool:
    """Tell whether a wallet is about to stop, and so could not follow up what it began."""
    return wallet.hass.is_stopping or wallet.config_entry.state not in _RUNNING
