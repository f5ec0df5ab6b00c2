"""What energy and credit cost."""

from .friendly import FriendlyHours
from .prices import PriceLog, Tariff, log_price, varies_by_hour
from .purchase import Payment, PurchaseRules, Till

__all__ = [
    "FriendlyHours",
    "Payment",
    "PriceLog",
    "PurchaseRules",
    "Tariff",
    "Till",
    "log_price",
    "varies_by_hour",
]
