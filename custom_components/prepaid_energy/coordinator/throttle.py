"""Let meters' readings reach the entities once a minute at most."""

from collections.abc import Callable
from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util

from ..engine.days import MINUTE


class Throttle:
    """Runs a job at once, or when a minute has passed since it last ran."""

    def __init__(self, hass: HomeAssistant, job: Callable[[], None]) -> None:
        self._hass = hass
        self._job = job
        self._ran_at = 0.0
        self._cancel: CALLBACK_TYPE | None = None

    @property
    def is_waiting(self) -> bool:
        """Tell whether the job is due to run."""
        return self._cancel is not None

    @callback
    def async_request(self) -> None:
        """Have the job run."""
        if self.is_waiting:
            return
        wait = self._ran_at + MINUTE - dt_util.utcnow().timestamp()
        if 0 < wait <= MINUTE:
            self._cancel = async_call_later(self._hass, wait, self._run)
        else:
            self._run()

    @callback
    def async_cancel(self) -> None:
        """Drop a run that is waiting."""
        if self._cancel:
            self._cancel()
            self._cancel = None

    @callback
    def _run(self, _: datetime | None = None) -> None:
        self._cancel = None
        self._job()
        self._ran_at = dt_util.utcnow().timestamp()
