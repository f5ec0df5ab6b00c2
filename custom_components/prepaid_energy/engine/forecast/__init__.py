"""What the home will use until the top-up, in kWh and in money."""

from .diary import Diary
from .doubt import Doubt
from .needs import Influence, Needs, Situation, price_needs
from .usual_day import Forecast, make_forecast

__all__ = [
    "Diary",
    "Doubt",
    "Forecast",
    "Influence",
    "Needs",
    "Situation",
    "make_forecast",
    "price_needs",
]
