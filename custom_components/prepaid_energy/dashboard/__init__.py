"""Serving the card, and feeding it."""

from .card import async_register_card
from .websocket import SIGNAL_WALLET, async_setup_websocket

__all__ = ["SIGNAL_WALLET", "async_register_card", "async_setup_websocket"]
