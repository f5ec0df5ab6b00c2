"""Home Assistant loads no config entry without a flow, though the demo writes the entry itself."""

from homeassistant.config_entries import ConfigFlow

from .meters import DOMAIN


class SimulatedHomeFlow(ConfigFlow, domain=DOMAIN):
    """A flow with no steps."""
