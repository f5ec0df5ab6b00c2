"""Watching appliances' switches, and sending them commands."""

from .commands import SWITCHABLE_DOMAINS
from .releasing import async_release
from .switcher import Switcher

__all__ = ["SWITCHABLE_DOMAINS", "Switcher", "async_release"]
