"""Watching appliances' switches, and sending them commands."""

from .reading import THERMOSTAT_DOMAINS, dial_of, features
from .releasing import async_release
from .switcher import Switcher

__all__ = ["THERMOSTAT_DOMAINS", "Switcher", "async_release", "dial_of", "features"]
