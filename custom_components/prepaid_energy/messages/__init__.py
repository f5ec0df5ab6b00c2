"""Telling people: when, in what words, to which targets, and what they answer."""

from .buttons import async_listen_for_buttons
from .message import Button
from .outbox import GATHER, Notifier, async_tell_still_off, async_withdraw_all
from .targets import notify_targets
from .text import compose
from .writer import Writer

__all__ = [
    "GATHER",
    "Button",
    "Notifier",
    "Writer",
    "async_listen_for_buttons",
    "async_tell_still_off",
    "async_withdraw_all",
    "compose",
    "notify_targets",
]
