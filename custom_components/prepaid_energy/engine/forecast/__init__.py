"""What the home will use until the top-up, in kWh and in money."""

from .needs import Needs, Situation, price_needs
from .usual_day import Forecast, make_forecast

__all__ = ["Forecast", "Needs", "Situation", "make_forecast", "price_needs"]
