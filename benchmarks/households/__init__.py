"""Read a home's measured use from a CSV file, as spreadsheets save them.

The columns are `timestamp` (the local start of the interval), Wh for each appliance in priority
order with `*` after an essential one, Wh for `mains`, and perhaps the outdoor `temperature`. The
last two may stand anywhere. What is left out is logged as a warning; what could mean two things is
refused.
"""

from .model import STEP_HOURS, STEPS_PER_DAY, Household, HouseholdError
from .reader import read_household

__all__ = ["STEPS_PER_DAY", "STEP_HOURS", "Household", "HouseholdError", "read_household"]
