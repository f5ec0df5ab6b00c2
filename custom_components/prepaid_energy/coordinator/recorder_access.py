"""Ask the recorder, and go on without an answer when it has none."""

import asyncio
import logging
from collections.abc import Awaitable, Callable

from homeassistant.core import HomeAssistant

from ..engine.days import MINUTE
from ..engine.settings import Settings
from ..engine.state import State
from ..wallet import Problem, RepairList
from .driver import Driver

_LOGGER = logging.getLogger(__name__)

# Long enough for months of statistics on a small computer that is still starting.
_PATIENCE = 2 * MINUTE
_FAILED = Problem("statistics_failed")


class RecorderAccess:
    """One wallet's way to the statistics. A repair stands for as long as it is shut."""

    def __init__(self, hass: HomeAssistant, driver: Driver, repairs: RepairList) -> None:
        self.failed = False
        self._hass = hass
        self._driver = driver
        self._repairs = repairs

    async def async_ask[T](
        self, question: Callable[[HomeAssistant, Settings, State], Awaitable[T]]
    ) -> T | None:
        """Return the answer, or None if the recorder fails or keeps us waiting."""
        driver, answer = self._driver, None
        try:
            async with asyncio.timeout(_PATIENCE):
                answer = await question(self._hass, driver.config.settings, driver.state)
        except Exception:
            # A stopped recorder raises whatever its database, its pool or its thread does.
            if not self.failed:
                _LOGGER.exception("Statistics cannot be read; planning from the last forecast")
        self.failed = answer is None
        self._repairs.async_show((_FAILED,) if self.failed else ())
        return answer
