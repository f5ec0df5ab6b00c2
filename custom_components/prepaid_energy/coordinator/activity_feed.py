"""Pass on what happened, to the `activity` entity and whoever else listens."""

from collections.abc import Callable

from homeassistant.core import CALLBACK_TYPE, callback

from ..wallet import Activity


class ActivityFeed:
    """One wallet's activities."""

    def __init__(self, announce: Callable[[Activity], None]) -> None:
        self._announce = announce
        self._listeners: list[Callable[[Activity], None]] = []
        # Kept until Home Assistant has started, when automations can hear them.
        self._backlog: list[Activity] | None = []

    @callback
    def async_listen(self, listener: Callable[[Activity], None]) -> CALLBACK_TYPE:
        """Listen until the result is called."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def async_report(self, activity: Activity) -> None:
        """Pass an activity on."""
        if self._backlog is not None:
            self._backlog.append(activity)
            return
        for listener in self._listeners:
            listener(activity)
        self._announce(activity)

    @callback
    def async_release_backlog(self) -> None:
        """Report what happened while Home Assistant was starting."""
        backlog, self._backlog = self._backlog or [], None
        for activity in backlog:
            self.async_report(activity)
