"""Bring switches in line with the plan, without ever fighting a person."""

from dataclasses import dataclass, replace

from homeassistant.core import Event, EventStateChangedData, State, callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from .activity import Activity, ActivityType
from .config import Switch
from .coordinator import WalletCoordinator
from .engine.days import HOUR, MINUTE
from .engine.events import Exempted
from .engine.notices import Topic
from .engine.settings import Mode
from .engine.state import Reason
from .switch_commands import SwitchedOff, async_restore, async_turn_off, is_on, remember

OVERRIDE = 2 * HOUR
_TRIES = 3
_RETRY_AFTER = 50.0
_OFFLINE_PATIENCE = 3 * MINUTE


@dataclass(slots=True)
class _Effort:
    """Our attempts to bring one entity to one state."""

    topic: Topic
    began_at: float
    tries: int = 0
    tried_at: float = 0.0
    failed: bool = False


class Switcher:
    """Switches one wallet's appliances. It looks again with each snapshot, so every minute."""

    def __init__(self, coordinator: WalletCoordinator) -> None:
        self._wallet = coordinator
        self._hass = coordinator.hass
        self._efforts: dict[str, _Effort] = {}
        self._off = dict(coordinator.stored().switched_off)

    @property
    def failures(self) -> dict[str, tuple[Topic, float]]:
        """Return the appliances whose switch has not obeyed, each with a mark of the occasion."""
        appliances = self._wallet.data.appliances
        return {
            name: (effort.topic, appliances[name].paused_since or self._since(name, effort))
            for name, effort in self._efforts.items()
            if effort.failed and name in appliances
        }

    def switches_back_on(self, appliance: str) -> bool:
        """Tell whether an appliance comes back by itself in the present mode."""
        switch = self._wallet.config.switches.get(appliance)
        return bool(switch and switch.back_on) and self._wallet.data.mode is Mode.SWITCH

    @callback
    def async_start(self) -> None:
        """Start switching."""
        wallet = self._wallet
        entities = {switch.entity_id for switch in wallet.config.switches.values()}
        entities.update(before.entity_id for before in self._off.values())
        on_unload = wallet.config_entry.async_on_unload
        on_unload(wallet.async_add_listener(self._reconcile))
        on_unload(async_track_state_change_event(self._hass, entities, self._switch_changed))
        self._reconcile()

    @callback
    def async_rename(self, old: str, new: str) -> None:
        """Follow an entity to its new id."""
        for name, before in list(self._off.items()):
            if before.entity_id == old:
                self._keep(name, replace(before, entity_id=new))

    @callback
    def async_switch_off_on_request(self, appliance: str) -> None:
        """Switch a paused appliance off because a person asked, whatever the mode."""
        if switch := self._wallet.config.switches.get(appliance):
            self._efforts.pop(appliance, None)
            self._bring_off(appliance, switch, by_request=True)

    @callback
    def _switch_changed(self, event: Event[EventStateChangedData]) -> None:
        data = event.data
        was, now = is_on(data["old_state"]), is_on(data["new_state"])
        if was == now:
            return
        for name, switch in self._wallet.config.switches.items():
            turned_on = switch.entity_id == data["entity_id"] and was is False and now
            if turned_on and self._should_be_off(name) and not self._is_restoring(name):
                self._yield_to_person(name)
        self._reconcile()

    @callback
    def _reconcile(self) -> None:
        switches = self._wallet.config.switches
        for name in {**self._off, **switches}:
            before, switch = self._off.get(name), switches.get(name)
            ours = switch is not None and (before is None or before.entity_id == switch.entity_id)
            if switch and ours and self._should_be_off(name):
                self._bring_off(name, switch, by_request=bool(before and before.by_request))
            elif before:
                self._bring_back(name, before, switch if ours else None)
            else:
                self._efforts.pop(name, None)

    def _should_be_off(self, name: str) -> bool:
        snapshot, before = self._wallet.data, self._off.get(name)
        switching = snapshot.mode is Mode.SWITCH or bool(before and before.by_request)
        return switching and not snapshot.appliances[name].allowed

    def _is_restoring(self, name: str) -> bool:
        effort = self._efforts.get(name)
        return effort is not None and effort.topic is Topic.ON_FAILED and effort.tries > 0

    def _bring_off(self, name: str, switch: Switch, *, by_request: bool) -> None:
        state, before = self._hass.states.get(switch.entity_id), self._off.get(name)
        on, now = is_on(state), dt_util.utcnow().timestamp()
        if on is False:
            self._efforts.pop(name, None)
            if before and not before.confirmed:
                self._keep(name, replace(before, confirmed=True, at=now))
            return
        if before and before.confirmed:
            if on:
                self._yield_to_person(name)
            return
        if state and on and not by_request and now - state.last_changed_timestamp < switch.min_on:
            return
        if self._may_try(name, Topic.OFF_FAILED, online=on is not None) and state:
            before = before or remember(state, now, back_on=switch.back_on, by_request=by_request)
            self._keep(name, before)
            self._wallet.config_entry.async_create_task(self._hass, self._async_off(name, state))

    async def _async_off(self, name: str, state: State) -> None:
        # On disk first: after a power cut we must still know that it was we who turned it off.
        await self._wallet.async_save()
        if self._should_be_off(name):
            await async_turn_off(self._hass, state)

    def _bring_back(self, name: str, before: SwitchedOff, switch: Switch | None) -> None:
        state = self._hass.states.get(before.entity_id)
        on, now = is_on(state), dt_util.utcnow().timestamp()
        if on and not before.confirmed and now - before.at < _RETRY_AFTER:
            # The off command may still be on its way.
            return
        if on or not (switch.back_on if switch else before.back_on):
            self._forget(name)
            return
        if switch and now - before.at < switch.min_off:
            return
        if self._may_try(name, Topic.ON_FAILED, online=on is not None) and state:
            task = async_restore(self._hass, before, state)
            self._wallet.config_entry.async_create_task(self._hass, task, eager_start=False)

    def _may_try(self, name: str, topic: Topic, *, online: bool) -> bool:
        """Count an attempt if one is due, and report when it is time to give up."""
        now = dt_util.utcnow().timestamp()
        effort = self._efforts.get(name)
        if effort is None or effort.topic is not topic:
            effort = self._efforts[name] = _Effort(topic, now)
        if now - effort.tried_at < _RETRY_AFTER:
            return False
        if online and effort.tries < _TRIES:
            effort.tries, effort.tried_at = effort.tries + 1, now
            return True
        if not effort.failed and (online or now - effort.began_at >= _OFFLINE_PATIENCE):
            effort.failed = True
            self._report_failure(name, topic)
        if online and topic is Topic.OFF_FAILED and name in self._off:
            # If it goes off later, that was not our doing.
            self._keep(name, None)
        return False

    def _report_failure(self, name: str, topic: Topic) -> None:
        snapshot = self._wallet.data
        if name in snapshot.appliances:
            details = {"wanted": "off" if topic is Topic.OFF_FAILED else "on"}
            self._wallet.async_report(Activity(ActivityType.SWITCH_FAILED, snapshot, name, details))

    def _since(self, name: str, effort: _Effort) -> float:
        return self._off[name].at if name in self._off else effort.began_at

    def _yield_to_person(self, name: str) -> None:
        self._forget(name)
        self._wallet.async_handle(Exempted(name, OVERRIDE, Reason.OVERRIDDEN))

    def _forget(self, name: str) -> None:
        self._efforts.pop(name, None)
        self._keep(name, None)
        self._wallet.config_entry.async_create_task(self._hass, self._wallet.async_save())

    def _keep(self, name: str, before: SwitchedOff | None) -> None:
        if before is None:
            self._off.pop(name, None)
        else:
            self._off[name] = before
        self._wallet.async_remember(switched_off=dict(self._off))
