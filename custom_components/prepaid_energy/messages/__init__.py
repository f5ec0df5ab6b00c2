"""Telling people: when, in what words, to which targets, and what they answer."""

from .buttons import async_listen_for_buttons
from .logbook_lines import async_log
from .outbox import GATHER, Notifier, async_tell_still_off
from .targets import notify_targets
from .text import Button

__all__ = [
    "GATHER",
    "Button",
    "Notifier",
    "async_listen_for_buttons",
    "async_log",
    "async_tell_still_off",
    "notify_targets",
]
