"""A wallet as plain data, for the card and for actions' responses."""

from .formats import iso_time, rounded
from .ledger import ledger_view
from .wallet import wallet_view

__all__ = ["iso_time", "ledger_view", "rounded", "wallet_view"]
