"""The screens for tariffs that are more than a flat price."""

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector as sel

from .. import const as c
from .fields import Fields, Problems, hours, number, offer, price_box, rows
from .meter import lacks_price
from .meters_found import name_of


def prices_fields(hass: HomeAssistant, data: Mapping[str, Any]) -> Fields:
    """Return the fields for off-peak hours, registers and rising blocks."""
    price = price_box(hass)
    sources = [
        *data.get(c.CONF_GRID_ENERGY, ()),
        *(register[c.CONF_SOURCE] for register in data.get(c.CONF_REGISTER_PRICES, ())),
    ]
    registers = offer({source: name_of(hass, source) for source in sources}, multiple=False)
    return {
        probatio.Optional(c.CONF_OFF_PEAK_PRICE): price,
        **hours(c.CONF_OFF_PEAK_HOURS),
        probatio.Optional(c.CONF_OFF_PEAK_STANDARD_TIME): sel.BooleanSelector(),
        **(
            rows(c.CONF_REGISTER_PRICES, {c.CONF_SOURCE: registers, c.CONF_PRICE: price})
            if registers
            else {}
        ),
        **rows(c.CONF_BLOCKS, {c.CONF_ABOVE_KWH: number("kWh"), c.CONF_PRICE: price}),
    }


def check_prices(data: Mapping[str, Any]) -> Problems:
    """Check the settings with that screen's values in them."""
    problems = Problems()
    problems.check_amounts(data, c.CONF_OFF_PEAK_PRICE)
    periods, blocks = data.get(c.CONF_OFF_PEAK_HOURS, ()), data.get(c.CONF_BLOCKS, ())
    if bool(periods) != (c.CONF_OFF_PEAK_PRICE in data):
        problems.add(c.CONF_OFF_PEAK_PRICE, "off_peak_incomplete")
    problems.check_hours(data, c.CONF_OFF_PEAK_HOURS)
    if (periods or blocks) and lacks_price(data):
        problems.add("base", "main_price_required")
    if (periods or blocks) and data.get(c.CONF_PRICE_ENTITY):
        problems.add("base", "sensor_sets_price")
    for register in data.get(c.CONF_REGISTER_PRICES, ()):
        problems.check_amounts(register, c.CONF_PRICE, field=c.CONF_REGISTER_PRICES)
        if (source := register[c.CONF_SOURCE]) not in data.get(c.CONF_GRID_ENERGY, ()):
            problems.add(c.CONF_REGISTER_PRICES, "not_a_register", source=source)
    for block in blocks:
        problems.check_amounts(block, c.CONF_ABOVE_KWH, c.CONF_PRICE, field=c.CONF_BLOCKS)
    if len({block[c.CONF_ABOVE_KWH] for block in blocks}) < len(blocks):
        problems.add(c.CONF_BLOCKS, "duplicate_block")
    # A new row starts at zero, and left so it would make everything free.
    if blocks and not max(blocks, key=itemgetter(c.CONF_ABOVE_KWH))[c.CONF_PRICE]:
        problems.add(c.CONF_BLOCKS, "free_block")
    return problems
