"""Serve the dashboard card."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN

_FILE = Path(__file__).parents[1] / "frontend" / "prepaid-energy-card.js"
_URL = f"/{DOMAIN}/{_FILE.name}"


async def async_register_card(hass: HomeAssistant) -> None:
    """Load the card into every dashboard, under an address that changes when it does."""
    await hass.http.async_register_static_paths([StaticPathConfig(_URL, str(_FILE))])
    if "frontend" in hass.config.components:
        content = await hass.async_add_executor_job(_FILE.read_bytes)
        add_extra_js_url(hass, f"{_URL}?v={sha256(content).hexdigest()[:12]}")
