"""The screens for how credit is sold, how much can be bought, and when the power goes."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector as sel

from .. import const as c
from ..engine.money import MAX_AMOUNT
from .fields import Fields, Problems, hours, number, price_box, rows, wallet_unit_name


def purchase_fields(hass: HomeAssistant, data: Mapping[str, Any]) -> Fields:
    """Return the fields for purchase rules, in the order that they are applied."""
    money = number(hass.config.currency)
    fields: Fields = {
        probatio.Optional(c.CONF_PURCHASE_FEE): money,
        probatio.Optional(c.CONF_PURCHASE_TAX_PERCENT): number("%"),
        probatio.Optional(c.CONF_MONTHLY_CHARGE): money,
    }
    if data.get(c.CONF_WALLET_UNIT) == c.UNIT_KWH:
        price = price_box(hass)
        fields[probatio.Optional(c.CONF_PURCHASE_PRICE)] = price
        fields |= rows(
            c.CONF_PURCHASE_BLOCKS, {c.CONF_ABOVE_KWH: number("kWh"), c.CONF_PRICE: price}
        )
    return fields


def check_purchase(data: Mapping[str, Any]) -> Problems:
    """Check the settings with that screen's values in them."""
    problems = Problems()
    problems.check_amounts(data, c.CONF_PURCHASE_FEE, c.CONF_MONTHLY_CHARGE)
    problems.check_percent(data, c.CONF_PURCHASE_TAX_PERCENT)
    problems.check_positive(data, c.CONF_PURCHASE_PRICE)
    blocks = data.get(c.CONF_PURCHASE_BLOCKS, ())
    if blocks and c.CONF_PURCHASE_PRICE not in data:
        problems.add(c.CONF_PURCHASE_PRICE, "blocks_need_price")
    for block in blocks:
        problems.check_amounts(block, c.CONF_ABOVE_KWH, c.CONF_PRICE, field=c.CONF_PURCHASE_BLOCKS)
        # A new row starts at zero.
        if not (block[c.CONF_ABOVE_KWH] and block[c.CONF_PRICE]):
            problems.add(c.CONF_PURCHASE_BLOCKS, "empty_block")
    if any(low[c.CONF_ABOVE_KWH] >= high[c.CONF_ABOVE_KWH] for low, high in pairwise(blocks)):
        problems.add(c.CONF_PURCHASE_BLOCKS, "blocks_out_of_order")
    return problems


def budget_fields(hass: HomeAssistant) -> Fields:
    """Return the field for a budget, which is money in any wallet."""
    return {probatio.Optional(c.CONF_BUDGET): number(hass.config.currency)}


def check_budget(data: Mapping[str, Any]) -> Problems:
    """Check the settings with that screen's value in them."""
    problems = Problems()
    problems.check_positive(data, c.CONF_BUDGET)
    return problems


def cut_off_fields(hass: HomeAssistant, data: Mapping[str, Any]) -> Fields:
    """Return the fields for when the supplier cuts the power."""
    return {
        probatio.Optional(c.CONF_CUT_OFF_AT): number(wallet_unit_name(hass, data)),
        **hours(c.CONF_FRIENDLY_HOURS),
        probatio.Optional(c.CONF_FRIENDLY_WEEKENDS): sel.BooleanSelector(),
    }


def check_cut_off(data: Mapping[str, Any]) -> Problems:
    """Check the settings with that screen's values in them."""
    problems = Problems()
    if not abs(data.get(c.CONF_CUT_OFF_AT, 0)) <= MAX_AMOUNT:
        problems.add(c.CONF_CUT_OFF_AT, "balance_out_of_range")
    problems.check_hours(data, c.CONF_FRIENDLY_HOURS)
    periods = [
        (cv.time(period[c.CONF_FROM]), cv.time(period[c.CONF_UNTIL]))
        for period in data.get(c.CONF_FRIENDLY_HOURS, ())
    ]
    # The whole day is covered when each period ends inside another.
    if periods and all(
        any(
            start <= end < until if start < until else not until <= end < start
            for start, until in periods
        )
        for _, end in periods
    ):
        problems.add(c.CONF_FRIENDLY_HOURS, "always_friendly")
    return problems
