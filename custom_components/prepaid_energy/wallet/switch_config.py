"""Which switch each appliance has, and which switches must never go off."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from homeassistant.core import HomeAssistant

from .. import const as c
from ..engine.days import MINUTE
from ..engine.settings import Settings
from ..home import Wiring

type _Data = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Switch:
    """How an appliance is switched."""

    entity_id: str
    back_on: bool
    min_on: float
    min_off: float
    pause_temperature: float | None = None


class Safeguard:
    """Knows at one moment which switches feed something essential, in any wallet."""

    def __init__(self, hass: HomeAssistant, edited: Mapping[str, tuple[str, _Data]]) -> None:
        """`edited` has names and settings by appliance id, which stand in for any saved ones."""
        self._appliances = {
            subentry.subentry_id: (subentry.title, subentry.data)
            for entry in hass.config_entries.async_entries(c.DOMAIN)
            for subentry in entry.subentries.values()
        } | dict(edited)
        self.wiring = Wiring(hass, (data for _, data in self._appliances.values()))

    @cached_property
    def _essential(self) -> dict[str, str]:
        return {
            feeder: name
            for name, data in self._appliances.values()
            if data.get(c.CONF_ESSENTIAL)
            for feeder in self.wiring.feeders(data)
        }

    def essential_on(self, entity_id: str) -> str | None:
        """Return the name of something essential that would go off with an entity."""
        fed = self._essential.keys() & self.wiring.reach(entity_id) if self._essential else ()
        return min((self._essential[feeder] for feeder in fed), default=None)


def safeguard_for(
    hass: HomeAssistant, by_id: Mapping[str, tuple[str, _Data]], settings: Settings
) -> Safeguard:
    """Return a running wallet's, to which an appliance that was disabled is essential too."""
    essential = {appliance.id for appliance in settings.appliances if appliance.essential}
    return Safeguard(
        hass,
        {
            key: (name, {**data, c.CONF_ESSENTIAL: True})
            for key, (name, data) in by_id.items()
            if key in essential
        },
    )


def read_switches(
    hass: HomeAssistant, by_id: Mapping[str, _Data], settings: Settings
) -> dict[str, Switch]:
    """Return the switches that we may use, or may use some members of."""
    guard = safeguard_for(hass, {key: (key, data) for key, data in by_id.items()}, settings)
    return {
        name: Switch(
            entity_id,
            bool(data.get(c.CONF_SWITCH_BACK_ON)),
            (data.get(c.CONF_MIN_ON) or 0) * MINUTE,
            (data.get(c.CONF_MIN_OFF) or 0) * MINUTE,
            data.get(c.CONF_PAUSE_TEMPERATURE),
        )
        for name, data in by_id.items()
        if (entity_id := data.get(c.CONF_SWITCH_ENTITY))
        and any(guard.essential_on(member) is None for member in guard.wiring.members(entity_id))
    }
