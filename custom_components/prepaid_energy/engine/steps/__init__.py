"""What moves the whole state: readings, charges, the clock, the day's plan and its pauses."""

from .balance_sensor import read_sensor
from .charging import charge
from .clock import advance, is_behind
from .held_readings import HeldReadings
from .late_use import unreported
from .rationing import is_doubtful, is_running, review
from .readings import live_meters, measure, restart
from .replan import can_ration, make_plan, spent_today, usable_credit

__all__ = [
    "HeldReadings",
    "advance",
    "can_ration",
    "charge",
    "is_behind",
    "is_doubtful",
    "is_running",
    "live_meters",
    "make_plan",
    "measure",
    "read_sensor",
    "restart",
    "review",
    "spent_today",
    "unreported",
    "usable_credit",
]
