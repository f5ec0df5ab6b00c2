"""The credit on the meter: its ledger, top-ups and readings."""

from .corrections import Unseen
from .credit import (
    MATCH_WINDOW,
    Anchor,
    Fallback,
    SensorValue,
    Source,
    TopUp,
    Wallet,
    discount_already_counted,
    start_day,
    with_charge,
)
from .ledger import Entry, Kind, Ledger, Page
from .readings import (
    Yardstick,
    anchor_at,
    can_undo_reading,
    fall_back,
    is_back_at_our_count,
    is_unexplained_rise,
    type_balance,
    undo_reading,
)
from .top_ups import add_top_up, explain_rise, record_top_up, undo_top_up

__all__ = [
    "MATCH_WINDOW",
    "Anchor",
    "Entry",
    "Fallback",
    "Kind",
    "Ledger",
    "Page",
    "SensorValue",
    "Source",
    "TopUp",
    "Unseen",
    "Wallet",
    "Yardstick",
    "add_top_up",
    "anchor_at",
    "can_undo_reading",
    "discount_already_counted",
    "explain_rise",
    "fall_back",
    "is_back_at_our_count",
    "is_unexplained_rise",
    "record_top_up",
    "start_day",
    "type_balance",
    "undo_reading",
    "undo_top_up",
    "with_charge",
]
