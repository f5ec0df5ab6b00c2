"""The screen for the grid meter and its price."""

from collections.abc import Mapping
from typing import Any

import probatio
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from .. import const as c
from ..home import KW_PER_UNIT, KWH_PER_UNIT, async_energy_statistics, price_scale, unit_of
from .fields import Fields, Problems, number, number_entity, wallet_unit_name
from .taken import grid_meters
from .wallet import sensor_needs_price


def meter_fields(hass: HomeAssistant, data: Mapping[str, Any]) -> Fields:
    """Return the fields. A kWh wallet needs no price."""
    fields: Fields = {
        probatio.Optional(c.CONF_GRID_ENERGY): sel.StatisticSelector(
            sel.StatisticSelectorConfig(multiple=True)
        )
    }
    in_money = data.get(c.CONF_WALLET_UNIT) != c.UNIT_KWH
    if in_money or sensor_needs_price(hass, data):
        fields[probatio.Optional(c.CONF_PRICE)] = number(f"{hass.config.currency}/kWh")
    if in_money:
        fields[probatio.Optional(c.CONF_PRICE_ENTITY)] = number_entity(hass)
    fields[probatio.Optional(c.CONF_DAILY_CHARGE)] = number(wallet_unit_name(hass, data))
    return fields


async def async_is_energy_or_power(hass: HomeAssistant, source: str) -> bool:
    """Tell whether a source measures what we can charge for."""
    if (state := hass.states.get(source)) and (unit := unit_of(state)):
        return unit in KWH_PER_UNIT or unit in KW_PER_UNIT
    return source in await async_energy_statistics(hass)


async def async_check_meter(
    hass: HomeAssistant, data: Mapping[str, Any], entry: ConfigEntry | None
) -> Problems:
    """Check the settings with this screen's values in them."""
    problems = Problems()
    problems.check_amounts(data, c.CONF_PRICE, c.CONF_DAILY_CHARGE)
    taken = grid_meters(hass, but=entry)
    appliances = {s.data.get(c.CONF_SOURCE) for s in entry.subentries.values()} if entry else set()
    for source in data.get(c.CONF_GRID_ENERGY, ()):
        if source in taken:
            problems.add(c.CONF_GRID_ENERGY, "meter_in_use", source=source)
        elif source in appliances:
            problems.add(c.CONF_GRID_ENERGY, "source_in_use", source=source)
        elif not await async_is_energy_or_power(hass, source):
            problems.add(c.CONF_GRID_ENERGY, "not_energy_or_power", source=source)
    price_entity = data.get(c.CONF_PRICE_ENTITY)
    if sensor_needs_price(hass, data) and not data.get(c.CONF_PRICE):
        problems.add(c.CONF_PRICE, "sensor_needs_price")
    elif data.get(c.CONF_WALLET_UNIT) != c.UNIT_KWH:
        if not price_entity and not data.get(c.CONF_PRICE):
            problems.add(c.CONF_PRICE, "price_required")
        elif (state := hass.states.get(price_entity or "")) and not price_scale(unit_of(state)):
            problems.add(c.CONF_PRICE_ENTITY, "not_a_price")
        elif price_entity and (data.get(c.CONF_OFF_PEAK_HOURS) or data.get(c.CONF_BLOCKS)):
            problems.add(c.CONF_PRICE_ENTITY, "tariff_sets_price")
    return problems
