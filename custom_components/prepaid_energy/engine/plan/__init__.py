"""From priced needs and the credit to a threshold for each appliance."""

from . import margins
from .balanced import plan_balanced
from .claims import Claims
from .course import ROUNDING, Course
from .day_plan import NextServed, Plan
from .pacing import parts_of, still_to_come
from .pauses import Exemption, Pause, Rationing, Reason
from .published import plan_published

__all__ = [
    "ROUNDING",
    "Claims",
    "Course",
    "Exemption",
    "NextServed",
    "Pause",
    "Plan",
    "Rationing",
    "Reason",
    "margins",
    "parts_of",
    "plan_balanced",
    "plan_published",
    "still_to_come",
]
