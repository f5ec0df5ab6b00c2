"""What moves the whole state: readings, charges, the clock, the day's plan and its pauses."""

from .balance_sensor import read_sensor
from .clock import advance
from .coverage import blind_sources
from .cycles import has_begun_cycle, is_running, may_hide_cycle, must_finish
from .estimating import doubt_of, keep_up, yardstick
from .exemptions import end_exemption, exempt, set_mode
from .held_readings import HeldReadings
from .late_use import unreported
from .meter_events import live_meters, restart, take_reading
from .outcome import Then
from .rationing import is_doubtful, review
from .replan import can_ration, spent_today, usable_credit, with_plan
from .sharing import had_nothing, share_out
from .unmetered import note_stop
from .wallet_edits import edit_wallet

__all__ = [
    "HeldReadings",
    "Then",
    "advance",
    "blind_sources",
    "can_ration",
    "doubt_of",
    "edit_wallet",
    "end_exemption",
    "exempt",
    "had_nothing",
    "has_begun_cycle",
    "is_doubtful",
    "is_running",
    "keep_up",
    "live_meters",
    "may_hide_cycle",
    "must_finish",
    "note_stop",
    "read_sensor",
    "restart",
    "review",
    "set_mode",
    "share_out",
    "spent_today",
    "take_reading",
    "unreported",
    "usable_credit",
    "with_plan",
    "yardstick",
]
