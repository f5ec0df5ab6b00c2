"""Which switch each appliance has."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.core import HomeAssistant

from .. import const as c
from ..engine.days import MINUTE
from ..engine.settings import Settings


@dataclass(frozen=True, slots=True)
class Switch:
    """How an appliance is switched."""

    entity_id: str
    back_on: bool
    min_on: float
    min_off: float


def read_switches(
    hass: HomeAssistant, by_id: Mapping[str, Mapping[str, Any]], settings: Settings
) -> dict[str, Switch]:
    """Return the switches that we may use: none that also feeds something essential."""
    protected = {
        by_id[name].get(c.CONF_SWITCH_ENTITY)
        for appliance in settings.appliances
        if appliance.essential
        for name in settings.fed_through(appliance.id)
    }
    return {
        name: Switch(
            entity_id,
            bool(data.get(c.CONF_SWITCH_BACK_ON)),
            (data.get(c.CONF_MIN_ON) or 0) * MINUTE,
            (data.get(c.CONF_MIN_OFF) or 0) * MINUTE,
        )
        for name, data in by_id.items()
        if (entity_id := data.get(c.CONF_SWITCH_ENTITY)) and entity_id not in protected
    }
