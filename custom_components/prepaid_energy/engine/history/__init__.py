"""The past weeks' demand, worked out from the sources' statistics."""

from .demand import HISTORY_DAYS, TURNED_DOWN, History, Withheld, build_history, history_start

__all__ = ["HISTORY_DAYS", "TURNED_DOWN", "History", "Withheld", "build_history", "history_start"]
