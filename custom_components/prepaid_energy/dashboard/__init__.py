"""Serving the card, and feeding it."""

from .card import async_add_card_resource, async_register_card, async_remove_card_resource
from .websocket import SIGNAL_WALLET, async_setup_websocket

__all__ = [
    "SIGNAL_WALLET",
    "async_add_card_resource",
    "async_register_card",
    "async_remove_card_resource",
    "async_setup_websocket",
]
