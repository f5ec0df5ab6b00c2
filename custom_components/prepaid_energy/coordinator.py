"""Feed the controller with what happens in the home, and publish what it decides."""

import asyncio
import logging
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers.event import (
    async_call_later,
    async_track_state_change_event,
    async_track_utc_time_change,
)
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator
from homeassistant.util import dt as dt_util
from sqlalchemy.exc import SQLAlchemyError

from .activity import Activity, activity_of
from .config import WalletConfig
from .const import DOMAIN
from .engine import events as ev
from .engine.controller import step
from .engine.days import HOUR, MINUTE
from .engine.held_readings import HeldReadings
from .engine.snapshot import Snapshot, take_snapshot
from .engine.state import State
from .errors import translated_refusals
from .sources import events_for, watched_entities
from .statistics import Findings, Hours, async_external_hours, async_study
from .storage import Stored, WalletStore

_LOGGER = logging.getLogger(__name__)

_PUBLISH_INTERVAL = MINUTE
_LATE_STATISTICS_INTERVAL = 15 * MINUTE

type WalletEntry = ConfigEntry[WalletCoordinator]


class WalletCoordinator(DataUpdateCoordinator[Snapshot]):
    """One wallet. Meters reach the snapshot once a minute at most; decisions reach it at once."""

    config_entry: WalletEntry

    def __init__(
        self,
        hass: HomeAssistant,
        entry: WalletEntry,
        config: WalletConfig,
        store: WalletStore,
        stored: Stored,
    ) -> None:
        super().__init__(hass, _LOGGER, config_entry=entry, name=DOMAIN)
        self.config = config
        self.state = stored.state
        self.without_statistics: frozenset[str] = frozenset()
        self._store = store
        self._stored = stored
        self._planning = asyncio.Lock()
        self._held = HeldReadings()
        self._studied_at = 0.0
        self._metered_at = 0.0
        self._cancel_publish: CALLBACK_TYPE | None = None
        self._stop_watching: list[CALLBACK_TYPE] = []
        self._activity_listeners: list[Callable[[Activity], None]] = []
        # Kept until Home Assistant has started, when automations can hear them.
        self._backlog: list[Activity] | None = []

    async def async_start(self) -> None:
        """Catch up with the home, plan, and start watching."""
        decisions = self._step(ev.Started())
        try:
            findings = await async_study(self.hass, self.config.settings, self.state)
        except SQLAlchemyError as error:
            raise ConfigEntryNotReady(
                translation_domain=DOMAIN, translation_key="statistics_failed"
            ) from error
        entities = watched_entities(self.config)
        for entity_id in entities:
            new = self.hass.states.get(entity_id)
            for event in events_for(self.hass, self.config, entity_id, new, None):
                decisions += self._step(event)
        self._publish(decisions + self._adopt(findings))
        self._stop_watching = [
            async_track_state_change_event(self.hass, entities, self._state_changed),
            async_track_utc_time_change(self.hass, self._minute_passed, second=0),
        ]
        await self.async_save()

    async def async_shutdown(self) -> None:
        """Stop watching, and write the wallet."""
        await super().async_shutdown()
        if not self._stop_watching:
            return
        while self._stop_watching:
            self._stop_watching.pop()()
        self._step(ev.TimePassed())
        self._cancel_pending_publish()
        await self.async_save()

    async def _async_update_data(self) -> Snapshot:
        """Answer `homeassistant.update_entity`."""
        self.async_handle(ev.TimePassed())
        return self.data

    async def async_act(self, event: ev.Event, *, replan: bool = True) -> None:
        """Apply what a person did, and have it on disk before returning."""
        await self._async_plan_new_day()
        with translated_refusals():
            self.async_handle(event)
        await self.async_save()
        if replan:
            await self.async_replan()

    @callback
    def async_handle(self, event: ev.Event) -> None:
        """Apply an event and publish the result at once."""
        self._publish(self._step(event))

    async def async_preview(self, event: ev.Event) -> State:
        """Return the state that an event would lead to."""
        await self._async_plan_new_day()
        with translated_refusals():
            return self._after(event)[0]

    async def _async_plan_new_day(self) -> None:
        """Leave no answer without a plan in the moment after midnight."""
        if self._after(ev.TimePassed())[0].current_plan is None:
            await self.async_replan()

    async def async_replan(self) -> None:
        """Forecast and plan again."""
        async with self._planning:
            if decisions := self._step(ev.TimePassed()):
                self._publish(decisions)
            self._studied_at = self.state.now
            try:
                findings = await async_study(self.hass, self.config.settings, self.state)
            except SQLAlchemyError:
                _LOGGER.exception("Statistics cannot be read; planning from the last forecast")
                findings = None
            if not self._stop_watching:
                return
            if findings:
                self._publish(self._adopt(findings))
            elif self.state.forecast:
                self._publish(self._plan(ev.Forecasted(self.state.forecast)))

    def stored(self) -> Stored:
        """Return all that is to be kept."""
        return replace(self._stored, state=self.state)

    @callback
    def async_remember(self, **parts: Any) -> None:
        """Keep something beside the wallet."""
        self._stored = replace(self._stored, **parts)
        self._store.async_save_later(self.stored)

    async def async_save(self) -> None:
        """Write the wallet now."""
        await self._store.async_save(self.stored)

    @callback
    def async_add_activity_listener(self, listener: Callable[[Activity], None]) -> CALLBACK_TYPE:
        """Listen for what the `activity` entity reports."""
        self._activity_listeners.append(listener)
        return lambda: self._activity_listeners.remove(listener)

    @callback
    def async_report(self, activity: Activity) -> None:
        """Pass an activity on."""
        if self._backlog is not None:
            self._backlog.append(activity)
            return
        for listener in self._activity_listeners:
            listener(activity)

    @callback
    def async_release_backlog(self) -> None:
        """Report what happened while Home Assistant was starting."""
        backlog, self._backlog = self._backlog or [], None
        for activity in backlog:
            self.async_report(activity)

    def _step(self, event: ev.Event) -> list[ev.Decision]:
        self.state, decisions = self._after(event)
        self._held = HeldReadings()
        return decisions

    def _after(self, event: ev.Event) -> tuple[State, list[ev.Decision]]:
        """Apply the readings held, and then an event. Nothing is kept if that is refused."""
        state, decisions = self.state, []
        for at, happening in (*self._held.readings(), (dt_util.utcnow().timestamp(), event)):
            state, more = step(self.config.settings, state, at, happening)
            decisions += more
        return state, decisions

    def _adopt(self, findings: Findings) -> list[ev.Decision]:
        self.without_statistics = findings.without_statistics
        self._studied_at = self.state.now
        decisions = self._charge_external(findings.external)
        event = ev.Forecasted(findings.forecast, kwh_before_start=findings.kwh_before_start)
        return decisions + self._plan(event)

    def _plan(self, event: ev.Forecasted) -> list[ev.Decision]:
        fingerprint = self.config.fingerprint
        edited = fingerprint != self._stored.fingerprint
        self._stored = replace(self._stored, fingerprint=fingerprint)
        return self._step(replace(event, edited=edited))

    def _charge_external(self, external: Mapping[str, Hours]) -> list[ev.Decision]:
        return [
            decision
            for source, hours in external.items()
            for decision in self._step(ev.StatisticsRead(source, hours))
        ]

    @callback
    def _state_changed(self, event: Event[EventStateChangedData]) -> None:
        data, before = event.data, self.state
        # What moves no figure can wait for the minute, and leave its one write to what does.
        shows = self.config.settings.moves_figures(data["entity_id"])
        for happening in events_for(
            self.hass, self.config, data["entity_id"], data["new_state"], data["old_state"]
        ):
            if (
                (self._cancel_publish or not shows)
                and isinstance(happening, ev.CounterRead)
                and self._held.hold(
                    self.config.settings, before, event.time_fired_timestamp, happening
                )
            ):
                continue
            decisions = self._step(happening)
            if isinstance(happening, ev.PriceRead) and not before.price_log:
                # Charges what the counters have kept while there was no price.
                decisions += self._step(ev.TimePassed())
            if decisions or self.state.rationing is not before.rationing:
                self._publish(decisions)
            elif shows and self._cancel_publish is None:
                self._publish_metered()

    @callback
    def _publish_metered(self, timer_fired_at: datetime | None = None) -> None:
        self._cancel_publish = None
        wait = self._metered_at + _PUBLISH_INTERVAL - self.state.now
        if timer_fired_at is None and 0 < wait <= _PUBLISH_INTERVAL:
            self._cancel_publish = async_call_later(self.hass, wait, self._publish_metered)
            return
        decisions = self._step(ev.TimePassed())
        self._metered_at = self.state.now
        self._publish(decisions)

    @callback
    def _minute_passed(self, _: datetime) -> None:
        before = self.state.rationing
        decisions = self._step(ev.TimePassed())
        if self._cancel_publish is None or self.state.rationing is not before:
            self._publish(decisions)
        waited = self.state.now - self._studied_at
        if self._planning.locked():
            return
        if self.state.current_plan is None or (self.without_statistics and waited >= HOUR):
            self.config_entry.async_create_task(self.hass, self._async_look_again())
        elif waited >= _LATE_STATISTICS_INTERVAL and self.state.meters.statistics:
            self._studied_at = self.state.now
            self.config_entry.async_create_task(self.hass, self._async_look_for_late_statistics())

    async def _async_look_again(self) -> None:
        """Plan a new day, or see whether a source that had no statistics has them now."""
        if self.state.current_plan is not None:
            self._studied_at = self.state.now
            findings = await async_study(self.hass, self.config.settings, self.state)
            if findings.without_statistics == self.without_statistics:
                return
        await self.async_replan()

    async def _async_look_for_late_statistics(self) -> None:
        external = await async_external_hours(self.hass, self.config.settings, self.state)
        known = self.state.meters.statistics
        if any(known[source].read(hours)[1] for source, hours in external.items()):
            await self.async_replan()

    def _publish(self, decisions: list[ev.Decision]) -> None:
        if self._shutdown_requested:
            return
        self._cancel_pending_publish()
        self._store.async_save_later(self.stored)
        if self.state.current_plan is None and not decisions:
            # Midnight has passed, and the day's plan is a moment away.
            return
        snapshot = take_snapshot(self.config.settings, self.state)
        self.async_set_updated_data(snapshot)
        for decision in decisions:
            self.async_report(activity_of(decision, snapshot))
        if self._stop_watching and any(not isinstance(d, ev.Planned) for d in decisions):
            self.config_entry.async_create_task(self.hass, self.async_save())

    def _cancel_pending_publish(self) -> None:
        if self._cancel_publish:
            self._cancel_publish()
            self._cancel_publish = None
