"""The credit on the meter: its ledger, top-ups and readings."""

from .corrections import Unseen
from .credit import (
    MATCH_WINDOW,
    Anchor,
    SensorValue,
    Source,
    TopUp,
    Wallet,
    add_top_up,
    anchor_at,
    discount_already_counted,
    record_top_up,
    start_day,
    type_balance,
    undo_top_up,
    with_charge,
)
from .ledger import Entry, Kind, Ledger, Page

__all__ = [
    "MATCH_WINDOW",
    "Anchor",
    "Entry",
    "Kind",
    "Ledger",
    "Page",
    "SensorValue",
    "Source",
    "TopUp",
    "Unseen",
    "Wallet",
    "add_top_up",
    "anchor_at",
    "discount_already_counted",
    "record_top_up",
    "start_day",
    "type_balance",
    "undo_top_up",
    "with_charge",
]
