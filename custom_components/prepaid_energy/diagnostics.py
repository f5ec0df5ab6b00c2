"""Diagnostics."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.core import HomeAssistant

from .const import CONF_NOTIFY_TARGETS
from .coordinator import WalletEntry
from .engine.codec import encode
from .views import wallet_view


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: WalletEntry
) -> dict[str, Any]:
    """Return the settings, the plan and the stored wallet. Phones are named after people."""
    wallet = entry.runtime_data
    forecast = wallet.state.forecast
    rows = [*wallet.config.names, "everything_else"]
    return {
        "settings": async_redact_data(entry.data, {CONF_NOTIFY_TARGETS}),
        "appliances": {key: dict(subentry.data) for key, subentry in entry.subentries.items()},
        "plan": wallet_view(wallet, wallet.state, wallet.data),
        "forecast_kwh": forecast
        and dict(zip(rows, forecast.profile.sum(axis=1).round(4).tolist(), strict=True)),
        "without_statistics": sorted(wallet.planner.without_statistics),
        "stored": await hass.async_add_executor_job(encode, wallet.keeper.stored()),
    }
