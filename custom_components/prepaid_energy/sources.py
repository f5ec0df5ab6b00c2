"""Turn the states of meters, the price sensor and the balance sensor into the engine's events."""

from collections.abc import Iterator

from homeassistant.components.sensor import ATTR_LAST_RESET
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er

from . import const as c
from .config import WalletConfig
from .engine import events as ev
from .statistics import is_external
from .units import (
    KW_PER_UNIT,
    KWH_PER_UNIT,
    balance_of,
    balance_unit,
    number_of,
    price_of,
    unit_of,
)


def watched_entities(config: WalletConfig) -> list[str]:
    """Return the entities to read, in an order that prices use before a balance anchors it."""
    price = config.data.get(c.CONF_PRICE_ENTITY) if config.unit == c.UNIT_MONEY else None
    meters = (source for source in config.settings.measured_by if not is_external(source))
    entities = (price, *meters, config.data.get(c.CONF_BALANCE_ENTITY))
    return list(dict.fromkeys(entity for entity in entities if entity))


def events_for(
    hass: HomeAssistant, config: WalletConfig, entity_id: str, new: State | None, old: State | None
) -> Iterator[ev.Event]:
    """Yield what an entity's new state means."""
    if entity_id in config.settings.measured_by:
        yield _meter_event(hass, entity_id, new, old)
    elif entity_id == config.data.get(c.CONF_BALANCE_ENTITY):
        if new and (read := _balance_event(hass, config, new)):
            yield read
    elif (price := price_of(new)) is not None:
        yield ev.PriceRead(price)


def _balance_event(hass: HomeAssistant, config: WalletConfig, new: State) -> ev.Event | None:
    counts_in = (
        config.data.get(c.CONF_BALANCE_UNIT)
        or balance_unit(unit_of(new), hass.config.currency)
        or config.unit
    )
    converted = (counts_in == c.UNIT_KWH) != (config.unit == c.UNIT_KWH)
    price = (config.data.get(c.CONF_PRICE) or 0.0) if converted else None
    if (balance := balance_of(new, counts_in, price)) is None:
        return None
    sensor = _identity(hass, new.entity_id) or new.entity_id
    return ev.BalanceSensorRead(balance, f"{sensor} {counts_in} {price}")


def _identity(hass: HomeAssistant, entity_id: str) -> str | None:
    """Return what stays when an entity is renamed, and changes when it is replaced."""
    registered = er.async_get(hass).async_get(entity_id)
    return registered.id if registered else None


def _meter_event(
    hass: HomeAssistant, source: str, new: State | None, old: State | None
) -> ev.Event:
    if new is None or (value := number_of(new)) is None:
        return ev.SourceLost(source)
    unit = unit_of(new)
    if unit in KW_PER_UNIT:
        return ev.PowerRead(source, value * KW_PER_UNIT[unit])
    if unit not in KWH_PER_UNIT:
        return ev.SourceLost(source)
    cycle = new.attributes.get(ATTR_LAST_RESET)
    return ev.CounterRead(
        source,
        # Rounded so that the same energy in another unit is the same number.
        round(value * KWH_PER_UNIT[unit], 9),
        heard_at=old.last_reported_timestamp if old else 0.0,
        identity=_identity(hass, source),
        cycle=None if cycle is None else str(cycle),
    )
