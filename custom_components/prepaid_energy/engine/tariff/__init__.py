"""What energy and credit cost."""

from .prices import PriceLog, Tariff, log_price, varies_by_hour

__all__ = ["PriceLog", "Tariff", "log_price", "varies_by_hour"]
