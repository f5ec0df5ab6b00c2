"""The screens for tariffs that are more than a flat price."""

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector as sel

from .. import const as c
from .fields import Fields, Problems, clock_time, number, wallet_unit_name

_MOST_DEBT_PERCENT = 99


def _rows(key: str, columns: Mapping[str, sel.Selector[Any]]) -> Fields:
    fields = {
        name: sel.ObjectSelectorField(selector=selector, required=True)
        for name, selector in columns.items()
    }
    config = sel.ObjectSelectorConfig(
        fields=fields,
        multiple=True,
        translation_key=key,
    )
    return {probatio.Optional(key): sel.ObjectSelector(config)}


def prices_fields(hass: HomeAssistant) -> Fields:
    """Return the fields for off-peak hours, registers and rising blocks."""
    price, clock = number(f"{hass.config.currency}/kWh"), clock_time()
    return {
        probatio.Optional(c.CONF_OFF_PEAK_PRICE): price,
        **_rows(
            c.CONF_OFF_PEAK_HOURS,
            {c.CONF_FROM: clock, c.CONF_UNTIL: clock},
        ),
        **_rows(
            c.CONF_REGISTER_PRICES,
            {c.CONF_SOURCE: sel.StatisticSelector(), c.CONF_PRICE: price},
        ),
        **_rows(
            c.CONF_BLOCKS,
            {c.CONF_ABOVE_KWH: number("kWh"), c.CONF_PRICE: price},
        ),
    }


def check_prices(data: Mapping[str, Any]) -> Problems:
    """Check the settings with that screen's values in them."""
    problems = Problems()
    problems.check_amounts(data, c.CONF_OFF_PEAK_PRICE)
    periods, blocks = data.get(c.CONF_OFF_PEAK_HOURS, ()), data.get(c.CONF_BLOCKS, ())
    if bool(periods) != (c.CONF_OFF_PEAK_PRICE in data):
        problems.add(c.CONF_OFF_PEAK_PRICE, "off_peak_incomplete")
    if any(cv.time(period[c.CONF_FROM]) == cv.time(period[c.CONF_UNTIL]) for period in periods):
        problems.add(c.CONF_OFF_PEAK_HOURS, "empty_period")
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


def debt_fields(hass: HomeAssistant, data: Mapping[str, Any]) -> Fields:
    """Return the fields for debt and emergency credit."""
    amount = number(wallet_unit_name(hass, data))
    return {
        probatio.Optional(c.CONF_DEBT_PERCENT): number("%"),
        probatio.Optional(c.CONF_DAILY_DEBT): amount,
        probatio.Optional(c.CONF_EMERGENCY_CREDIT): amount,
        probatio.Optional(c.CONF_PLAN_EMERGENCY_CREDIT): sel.BooleanSelector(),
    }


def check_debt(data: Mapping[str, Any]) -> Problems:
    """Check the settings with that screen's values in them."""
    problems = Problems()
    problems.check_amounts(data, c.CONF_DAILY_DEBT, c.CONF_EMERGENCY_CREDIT)
    if not 0 <= data.get(c.CONF_DEBT_PERCENT, 0) <= _MOST_DEBT_PERCENT:
        problems.add(c.CONF_DEBT_PERCENT, "invalid_percent")
    return problems
