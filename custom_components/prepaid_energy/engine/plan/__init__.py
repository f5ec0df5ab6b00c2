"""From priced needs and the credit to a threshold for each appliance."""

from . import margins
from .balanced import plan_balanced
from .day_plan import Plan
from .pauses import Exemption, Pause, Rationing, Reason
from .published import plan_published

__all__ = [
    "Exemption",
    "Pause",
    "Plan",
    "Rationing",
    "Reason",
    "margins",
    "plan_balanced",
    "plan_published",
]
