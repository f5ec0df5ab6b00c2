"""From priced needs and the credit to a threshold for each appliance."""

from .balanced import plan_balanced
from .day_plan import Plan
from .published import plan_published

__all__ = ["Plan", "plan_balanced", "plan_published"]
