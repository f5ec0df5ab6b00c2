"""Study the recorder's statistics when it is time to, and have the engine plan from them."""

import asyncio
from collections.abc import Callable, Coroutine
from dataclasses import replace
from math import inf
from typing import Any

from ..engine import events as ev
from ..engine.days import HOUR, MINUTE
from ..engine.forecast import Forecast, make_forecast
from ..engine.history import build_history
from ..home import Findings, async_external_hours, async_study
from ..wallet import LastForecast
from .driver import Driver
from .keeper import Keeper
from .recorder_access import RecorderAccess

_LATE_STATISTICS_INTERVAL = 15 * MINUTE
_WEATHER_INTERVAL = 6 * HOUR
# A weather entity often loads after we do.
_WEATHER_RETRY = 15 * MINUTE


class Planner:
    """Plans one wallet, one plan at a time."""

    def __init__(
        self,
        recorder: RecorderAccess,
        driver: Driver,
        keeper: Keeper,
        publish: Callable[[list[ev.Decision]], None],
    ) -> None:
        self.without_statistics: frozenset[str] = frozenset()
        self.stopped = False
        self._recorder = recorder
        self._driver = driver
        self._keeper = keeper
        self._publish = publish
        self._planning = asyncio.Lock()
        self._looking = False
        self._studied_at = 0.0
        self._looked_at = 0.0
        self._weather_due_at = inf
        self._on_last_forecast = False

    @property
    def statistics_failed(self) -> bool:
        """Tell whether the recorder failed when it was last asked."""
        return self._recorder.failed

    async def async_study(self) -> Findings | None:
        """Study the statistics, if they can be read."""
        self._studied_at = self._looked_at = self._driver.state.now
        return await self._recorder.async_ask(async_study)

    async def async_replan(self) -> None:
        """Forecast and plan again."""
        async with self._planning:
            if decisions := self._driver.step(ev.TimePassed()):
                self._publish(decisions)
            findings = await self.async_study()
            if not self.stopped:
                self._publish(self.adopt(findings))

    async def async_plan_new_day(self) -> None:
        """Leave no answer without a plan in the moment after midnight."""
        if self._driver.after(ev.TimePassed())[0].current_plan is None:
            await self.async_replan()

    def adopt(self, findings: Findings | None) -> list[ev.Decision]:
        """Charge late statistics, and plan from the forecast; with no findings, from the last."""
        self._on_last_forecast = findings is None
        if findings is None:
            return self._plan(ev.Forecasted(self._last_forecast(), kwh_before_start=None))
        self.without_statistics = findings.without_statistics
        settings = self._driver.config.settings
        if settings.weather_entity:
            wait = _WEATHER_RETRY if findings.weather_failed else _WEATHER_INTERVAL
            self._weather_due_at = self._driver.state.now + wait
        rows = tuple(settings.rows)
        self._keeper.async_remember(last_forecast=LastForecast(rows, findings.forecasted.forecast))
        decisions = [
            decision
            for source, hours in findings.external.items()
            for decision in self._driver.step(ev.StatisticsRead(source, hours))
        ]
        return decisions + self._plan(findings.forecasted)

    def work_due(self) -> Coroutine[Any, Any, None] | None:
        """Return the look at the statistics that is due, if one is."""
        state = self._driver.state
        if self._planning.locked():
            return None
        if state.current_plan is None:
            return self.async_replan()
        if self._looking:
            return None
        cut_off = self.statistics_failed or self._on_last_forecast
        if state.now >= self._weather_due_at and not cut_off:
            return self.async_replan()
        waited = state.now - self._studied_at
        if cut_off or (self.without_statistics and waited >= HOUR):
            return self._async_look(self._async_has_other_sources)
        if state.now - self._looked_at >= _LATE_STATISTICS_INTERVAL and state.meters.statistics:
            return self._async_look(self._async_has_late_statistics)
        return None

    def _last_forecast(self) -> Forecast:
        """Return the last one made for these appliances, or else one from estimates alone."""
        settings, last = self._driver.config.settings, self._keeper.stored().last_forecast
        if last and last.appliances == tuple(settings.rows):
            return last.forecast
        return make_forecast(settings, build_history(settings, self._driver.state.today, {}, ()))

    def _plan(self, event: ev.Forecasted) -> list[ev.Decision]:
        fingerprint = self._driver.config.fingerprint
        edited = fingerprint != self._keeper.stored().fingerprint
        if edited:
            self._keeper.async_remember(fingerprint=fingerprint)
        return self._driver.step(replace(event, edited=edited))

    async def _async_look(self, has_news: Callable[[], Coroutine[Any, Any, bool]]) -> None:
        """Plan only if there is news, so that automations hear of no plan that is the same."""
        self._looking, self._looked_at = True, self._driver.state.now
        try:
            if await has_news():
                await self.async_replan()
        finally:
            self._looking = False

    async def _async_has_other_sources(self) -> bool:
        """Tell whether the recorder is back, or a source that had no statistics has them now."""
        if (findings := await self.async_study()) is None:
            return False
        return self._on_last_forecast or findings.without_statistics != self.without_statistics

    async def _async_has_late_statistics(self) -> bool:
        external = await self._recorder.async_ask(async_external_hours) or {}
        known = self._driver.state.meters.statistics
        return any(known[source].read(hours)[1] for source, hours in external.items())
