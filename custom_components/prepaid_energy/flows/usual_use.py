"""The screen for what the home usually uses, and for the weather that it follows."""

from collections.abc import Mapping
from typing import Any

import probatio
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant

from .. import const as c
from .fields import EntityOffer, Fields, Problems, number, wallet_unit_name


def weekly_spend_field(hass: HomeAssistant, data: Mapping[str, Any]) -> Fields:
    """Return the field for a week's use, in the wallet's unit."""
    return {probatio.Optional(c.CONF_WEEKLY_SPEND): number(wallet_unit_name(hass, data))}


def usual_use_fields(hass: HomeAssistant, data: Mapping[str, Any]) -> Fields:
    """Return the fields."""
    weather = {*hass.states.async_entity_ids(Platform.WEATHER), data.get(c.CONF_WEATHER_ENTITY)}
    picker = EntityOffer([Platform.WEATHER], filter(None, weather))
    return weekly_spend_field(hass, data) | {probatio.Optional(c.CONF_WEATHER_ENTITY): picker}


def check_weekly_spend(data: Mapping[str, Any]) -> Problems:
    """Check the settings with a week's use in them."""
    problems = Problems()
    problems.check_positive(data, c.CONF_WEEKLY_SPEND)
    charges = 7 * (data.get(c.CONF_DAILY_CHARGE, 0) + data.get(c.CONF_DAILY_DEBT, 0))
    if c.CONF_WEEKLY_SPEND in data and data[c.CONF_WEEKLY_SPEND] <= charges:
        problems.add(c.CONF_WEEKLY_SPEND, "spend_below_charges")
    return problems
