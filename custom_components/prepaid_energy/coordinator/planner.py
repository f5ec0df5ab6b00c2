"""Study the recorder's statistics when it is time to, and have the engine plan from them."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from dataclasses import replace
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady
from sqlalchemy.exc import SQLAlchemyError

from ..const import DOMAIN
from ..engine import events as ev
from ..engine.days import HOUR, MINUTE
from ..home import Findings, async_external_hours, async_study
from .driver import Driver
from .keeper import Keeper

_LOGGER = logging.getLogger(__name__)

_LATE_STATISTICS_INTERVAL = 15 * MINUTE


class Planner:
    """Plans one wallet, one plan at a time."""

    def __init__(
        self,
        hass: HomeAssistant,
        driver: Driver,
        keeper: Keeper,
        publish: Callable[[list[ev.Decision]], None],
    ) -> None:
        self.without_statistics: frozenset[str] = frozenset()
        self.stopped = False
        self._hass = hass
        self._driver = driver
        self._keeper = keeper
        self._publish = publish
        self._planning = asyncio.Lock()
        self._studied_at = 0.0

    async def async_first_study(self) -> Findings:
        """Study the statistics at start-up, when there is no forecast to fall back on."""
        try:
            return await self._async_study()
        except SQLAlchemyError as error:
            raise ConfigEntryNotReady(
                translation_domain=DOMAIN, translation_key="statistics_failed"
            ) from error

    async def async_replan(self) -> None:
        """Forecast and plan again."""
        async with self._planning:
            if decisions := self._driver.step(ev.TimePassed()):
                self._publish(decisions)
            try:
                findings = await self._async_study()
            except SQLAlchemyError:
                _LOGGER.exception("Statistics cannot be read; planning from the last forecast")
                findings = None
            if self.stopped:
                return
            if findings:
                self._publish(self.adopt(findings))
            elif forecast := self._driver.state.forecast:
                self._publish(self._plan(ev.Forecasted(forecast)))

    async def async_plan_new_day(self) -> None:
        """Leave no answer without a plan in the moment after midnight."""
        if self._driver.after(ev.TimePassed())[0].current_plan is None:
            await self.async_replan()

    def adopt(self, findings: Findings) -> list[ev.Decision]:
        """Charge late statistics, and plan from the forecast."""
        self.without_statistics = findings.without_statistics
        self._studied_at = self._driver.state.now
        decisions = [
            decision
            for source, hours in findings.external.items()
            for decision in self._driver.step(ev.StatisticsRead(source, hours))
        ]
        return decisions + self._plan(findings.forecasted)

    def work_due(self) -> Coroutine[Any, Any, None] | None:
        """Return the look at the statistics that is due, if one is."""
        state = self._driver.state
        waited = state.now - self._studied_at
        if self._planning.locked():
            return None
        if state.current_plan is None or (self.without_statistics and waited >= HOUR):
            return self._async_look_again()
        if waited >= _LATE_STATISTICS_INTERVAL and state.meters.statistics:
            self._studied_at = state.now
            return self._async_look_for_late_statistics()
        return None

    async def _async_study(self) -> Findings:
        driver = self._driver
        self._studied_at = driver.state.now
        return await async_study(self._hass, driver.config.settings, driver.state)

    def _plan(self, event: ev.Forecasted) -> list[ev.Decision]:
        fingerprint = self._driver.config.fingerprint
        edited = fingerprint != self._keeper.stored().fingerprint
        if edited:
            self._keeper.async_remember(fingerprint=fingerprint)
        return self._driver.step(replace(event, edited=edited))

    async def _async_look_again(self) -> None:
        """Plan a new day, or see whether a source that had no statistics has them now."""
        if self._driver.state.current_plan is not None:
            findings = await self._async_study()
            if findings.without_statistics == self.without_statistics:
                return
        await self.async_replan()

    async def _async_look_for_late_statistics(self) -> None:
        driver = self._driver
        external = await async_external_hours(self._hass, driver.config.settings, driver.state)
        known = driver.state.meters.statistics
        if any(known[source].read(hours)[1] for source, hours in external.items()):
            await self.async_replan()
