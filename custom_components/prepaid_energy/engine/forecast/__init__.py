"""What the home will use until the top-up, in kWh and in money."""

from .diary import Diary
from .doubt import ONE_IN_TEN, Doubt, chance_within, daily_deviation
from .needs import Influence, Needs, Situation, price_needs
from .usual_day import HALF_LIFE_DAYS, Forecast, make_forecast

__all__ = [
    "HALF_LIFE_DAYS",
    "ONE_IN_TEN",
    "Diary",
    "Doubt",
    "Forecast",
    "Influence",
    "Needs",
    "Situation",
    "chance_within",
    "daily_deviation",
    "make_forecast",
    "price_needs",
]
