"""Find a supplier's balance sensor, for the user to confirm."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er

from .. import const as c
from ..home import balance_unit, unit_of
from .fields import Data
from .meters_found import CREDIT, words
from .pickers import could_be_balance
from .taken import own_entities

# Their cost sensors are money too, so the balance is told by how its unique id ends.
_KNOWN = {
    "china_southern_power_grid_stat": "balance",
    "geo_home": "electricity_Credit_Remaining",
    "pinergy": "current_balance",
    "utilita": "_elec_balance",
}
_ELECTRICITY = words("elec", "electric(ity|idad)?", "prepaid", "prepay", "listrik")
_SOMETHING_ELSE = words(
    "gas",
    "water",
    "cost",
    "budget",
    "forecast",
    "debt",
    "emergency",
    "car",
    "card",
    "phone",
    "mobile",
    "sim",
)


def supplier_suggestions(hass: HomeAssistant) -> Data:
    """Return the first screen's values for the home's one free balance sensor, if it has one."""
    entries = hass.config_entries.async_entries(c.DOMAIN)
    taken = {*own_entities(hass), *(entry.data.get(c.CONF_BALANCE_ENTITY) for entry in entries)}
    states = hass.states.async_all(Platform.SENSOR)
    found = [state for state in states if _is_known(hass, state)] or [
        state for state in states if _is_called_a_balance(hass, state)
    ]
    match [state for state in found if state.entity_id not in taken]:
        case [sensor]:
            in_kwh = balance_unit(unit_of(sensor), hass.config.currency) == c.UNIT_KWH
            unit = c.UNIT_KWH if in_kwh else c.UNIT_MONEY
            return {c.CONF_BALANCE_ENTITY: sensor.entity_id, c.CONF_WALLET_UNIT: unit}
    return {}


def _is_known(hass: HomeAssistant, state: State) -> bool:
    registered = er.async_get(hass).async_get(state.entity_id)
    if registered is None or registered.platform not in _KNOWN:
        return False
    return registered.unique_id.endswith(_KNOWN[registered.platform])


def _is_called_a_balance(hass: HomeAssistant, state: State) -> bool:
    name = f"{state.name} {state.entity_id}"
    return (
        bool(CREDIT.search(name) and _ELECTRICITY.search(name))
        and not _SOMETHING_ELSE.search(name)
        and balance_unit(unit_of(state), hass.config.currency) is not None
        and could_be_balance(hass, state)
    )
