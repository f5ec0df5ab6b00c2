"""When to turn a switch off and back on, decided without touching one."""

from .records import PATIENCE, RETRY_AFTER, Effort, Hand, SwitchedOff

__all__ = ["PATIENCE", "RETRY_AFTER", "Effort", "Hand", "SwitchedOff"]
