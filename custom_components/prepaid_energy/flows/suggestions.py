"""Guess an appliance's name, switch and nature from its source, for the user to confirm."""

import re

from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from ..switches import SWITCHABLE_DOMAINS

_ESSENTIAL = re.compile(
    r"fridge|freezer|refrigera|router|medical|cpap|oxygen|nevera|frigor|congelador|kulkas",
    re.IGNORECASE,
)
_RUNS_CYCLES = re.compile(r"wash|dryer|lavadora|lavavaj|secadora|mesin cuci", re.IGNORECASE)


def looks_essential(name: str) -> bool:
    """Tell whether a name suggests something that must stay on."""
    return bool(_ESSENTIAL.search(name))


def looks_like_cycles(name: str) -> bool:
    """Tell whether a name suggests something that must not stop halfway."""
    return bool(_RUNS_CYCLES.search(name))


def suggest_name(hass: HomeAssistant, source: str) -> str:
    """Name a source after its device, unless that device meters several things."""
    registered = er.async_get(hass).async_get(source)
    if registered and registered.device_id and len(_switches(hass, registered.device_id)) == 1:
        device = dr.async_get(hass).async_get(registered.device_id)
        if device and (name := device.name_by_user or device.name):
            return name
    state = hass.states.get(source)
    return state.name if state else source


def suggest_switch(hass: HomeAssistant, source: str) -> str | None:
    """Return the switch on the source's device; on a power strip, the one named most like it."""
    registered = er.async_get(hass).async_get(source)
    if registered is None or registered.device_id is None:
        return None
    switches = _switches(hass, registered.device_id)
    if len(switches) == 1:
        return switches[0]
    name = source.partition(".")[2]
    alike = [switch for switch in switches if name.startswith(f"{switch.partition('.')[2]}_")]
    return max(alike, key=len, default=None)


def _switches(hass: HomeAssistant, device_id: str) -> list[str]:
    return [
        entity.entity_id
        for entity in er.async_entries_for_device(er.async_get(hass), device_id)
        if entity.domain in SWITCHABLE_DOMAINS and entity.entity_category is None
    ]
