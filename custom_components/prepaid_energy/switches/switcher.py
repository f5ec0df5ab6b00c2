"""Bring switches in line with the plan, without ever fighting a person."""

from collections.abc import Callable
from dataclasses import replace

from homeassistant.core import Context, Event, EventStateChangedData, State, callback
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util import dt as dt_util

from ..coordinator import WalletCoordinator
from ..engine.days import DAY, HOUR
from ..engine.events import Exempted
from ..engine.plan import Reason
from ..engine.settings import Appliance, Mode
from ..engine.switching import RETRY_AFTER, Effort, Hand, SwitchedOff, Switching, SwitchReport
from ..upkeep import is_winding_down
from ..wallet import Activity, ActivityType
from .commands import async_restore, async_turn_off, is_on, setting_of

OVERRIDE = 2 * HOUR
# After this long, nobody expects an appliance to come on by itself.
_LONGEST_WAIT = DAY


class Switcher:
    """Switches one wallet's appliances. It looks again with each snapshot, so every minute."""

    def __init__(self, coordinator: WalletCoordinator) -> None:
        self._wallet = coordinator
        self._hass = coordinator.hass
        self._switches = dict(coordinator.config.switches)
        self._off: dict[str, SwitchedOff] = {}
        for name, before in coordinator.keeper.stored().switched_off.items():
            switch = self._switches.get(name)
            if switch is None:
                self._off[name] = before
            elif switch.entity_id == before.entity_id:
                self._off[name] = replace(before, back_on=switch.back_on, min_off=switch.min_off)
            else:
                # The appliance has another switch now, which need not wait for this one.
                self._off[before.entity_id] = before
        self._efforts: dict[str, Effort] = {}
        self._requested = {name for name, before in self._off.items() if before.by_request}
        # How each appliance's last pause ended, until its entity is next switched.
        self._endings: dict[str, tuple[Switching, SwitchedOff]] = {}
        self._context = Context()
        self.on_switched: Callable[[], None] | None = None

    @property
    def reports(self) -> dict[str, SwitchReport]:
        """Return how each switch stands that we have had to do with."""
        reports = {
            name: SwitchReport(ending, before.name, before.at)
            for name, (ending, before) in self._endings.items()
        }
        for name in {**self._switches, **self._off}:
            before, effort = self._off.get(name), self._efforts.get(name)
            failed = effort is not None and effort.failed
            if not self._should_be_off(name):
                if before:
                    switching = Switching.ON_FAILED if failed else Switching.COMING_BACK
                    reports[name] = SwitchReport(switching, before.name, before.at)
            elif before or effort or not self._is_blind(name):
                failed |= bool(before and before.hand is Hand.UNSURE and not before.confirmed)
                reports[name] = SwitchReport(
                    Switching.OFF_FAILED if failed else Switching.HELD_OFF,
                    self._wallet.config.names[name],
                    self._wallet.data.appliances[name].paused_since,
                )
        return reports

    @callback
    def async_start(self) -> None:
        """Start switching."""
        wallet = self._wallet
        entities = {each.entity_id for each in self._switches.values()}
        entities.update(before.entity_id for before in self._off.values())
        on_unload = wallet.config_entry.async_on_unload
        on_unload(wallet.async_add_listener(self._reconcile))
        on_unload(async_track_state_change_event(self._hass, entities, self._switch_changed))
        self._reconcile()

    @callback
    def async_rename(self, old: str, new: str) -> None:
        """Follow an entity to its new id."""
        for name, switch in self._switches.items():
            if switch.entity_id == old:
                self._switches[name] = replace(switch, entity_id=new)
                if before := self._off.get(name):
                    self._off[name] = replace(before, entity_id=new)
        self._store()

    @callback
    def async_switch_off_on_request(self, appliances: list[str]) -> None:
        """Switch paused appliances off because a person asked, whatever the mode."""
        for name in appliances:
            self._requested.add(name)
            if (before := self._off.get(name)) and not before.confirmed:
                self._forget(name)
        self._reconcile()

    @callback
    def _switch_changed(self, event: Event[EventStateChangedData]) -> None:
        state, on = event.data["new_state"], is_on(event.data["new_state"])
        if on == is_on(event.data["old_state"]) or is_winding_down(self._wallet):
            return
        if state and on is not None:
            # It may have changed again already, and a brief spell on still counts.
            for name, before in list(self._off.items()):
                if (
                    before.entity_id == state.entity_id
                    and before.at <= state.last_changed_timestamp
                ):
                    self._observe(name, before, state)
        self._reconcile()

    @callback
    def _reconcile(self) -> None:
        if is_winding_down(self._wallet):
            return
        for name in {**self._switches, **self._off}:
            if (before := self._off.get(name)) and (state := self._state(before.entity_id)):
                self._observe(name, before, state)
            if self._should_be_off(name):
                self._bring_off(name)
                continue
            self._requested.discard(name)
            if before := self._off.get(name):
                self._bring_back(name, before)
            else:
                self._efforts.pop(name, None)
        for name, (ending, before) in list(self._endings.items()):
            if is_on(self._state(before.entity_id)) is (ending is Switching.LEFT_OFF):
                del self._endings[name]
        self._store()
        if self.on_switched:
            self.on_switched()

    def _observe(self, name: str, before: SwitchedOff, state: State) -> None:
        """Work out whose doing an entity's state is."""
        now, effort, cause = _now(), self._efforts.get(name), state.context
        echo = self._context.id in (cause.id, cause.parent_id)
        if not is_on(state):
            if not before.confirmed:
                theirs = not echo and (cause.user_id or cause.parent_id)
                hand = Hand.THEIRS if theirs else before.hand
                self._off[name] = replace(before, confirmed=True, at=now, hand=hand)
                self._efforts.pop(name, None)
        # Some plugs flicker back to their old state just after a command.
        elif before.confirmed and not (echo and now - before.at < RETRY_AFTER):
            self._forget(name)
            if effort and effort.on and effort.tries and not effort.is_overdue(now):
                self._endings[name] = (Switching.BACK_ON, before)
            elif self._should_be_off(name):
                self._wallet.async_handle(Exempted(name, OVERRIDE, Reason.OVERRIDDEN))

    def _should_be_off(self, name: str) -> bool:
        snapshot = self._wallet.data
        switching = snapshot.mode is Mode.SWITCH or name in self._requested
        return switching and name in self._switches and not snapshot.appliances[name].allowed

    def _bring_off(self, name: str) -> None:
        before, state = self._off.get(name), self._state(self._switches[name].entity_id)
        self._endings.pop(name, None)
        if before and (before.confirmed or before.hand is Hand.UNSURE):
            if (effort := self._efforts.get(name)) and effort.on and effort.is_overdue(_now()):
                # It never came back from the last pause. The end of this one gets its own tries.
                del self._efforts[name]
                self._off[name] = replace(before, at=_now())
            return
        if state and not is_on(state):
            self._efforts.pop(name, None)
            self._off[name] = replace(self._note(name, state), hand=Hand.THEIRS, confirmed=True)
            return
        if not before and name not in self._requested and self._must_wait(name, state):
            return
        effort = self._effort(name, on=False)
        if state and effort.take_turn(_now()):
            self._off[name] = self._note(name, state)
            task = self._async_off(name, first=before is None)
            self._wallet.config_entry.async_create_task(self._hass, task, eager_start=False)
        elif effort.is_overdue(_now()):
            if state and before and effort.is_spent:
                self._off[name] = replace(before, hand=Hand.UNSURE)
            self._fail(name, effort)

    def _must_wait(self, name: str, state: State | None) -> bool:
        """Tell whether switching off now could harm a compressor or stop a cycle."""
        appliances = self._wallet.data.appliances
        young = state and _now() - state.last_changed_timestamp < self._switches[name].min_on
        cycling = (
            inner.id != name and appliances[inner.id].running for inner in self._cycles(name)
        )
        return bool(young) or any(cycling) or self._is_blind(name)

    def _is_blind(self, name: str) -> bool:
        """Tell whether a switch feeds a cycle whose progress no sensor shows."""
        return any(self._state(inner.source or "") is None for inner in self._cycles(name))

    def _cycles(self, name: str) -> list[Appliance]:
        """Return the appliances on a switch that must finish their cycles."""
        settings = self._wallet.config.settings
        return [
            a for a in settings.appliances if a.finish_cycle and name in settings.fed_through(a.id)
        ]

    async def _async_off(self, name: str, *, first: bool) -> None:
        # On disk first: after a power cut we must still know that it was we who turned it off.
        await self._wallet.keeper.async_save()
        state = self._state(self._switches[name].entity_id)
        if (
            state
            and is_on(state)
            and self._should_be_off(name)
            and not is_winding_down(self._wallet)
        ):
            await async_turn_off(self._hass, state, self._context)
        elif first:
            self._forget(name)
            self._store()

    def _bring_back(self, name: str, before: SwitchedOff) -> None:
        state, now = self._state(before.entity_id), _now()
        if not before.confirmed and (state or before.hand is Hand.UNSURE):
            if not before.may_yet_go_off(now):
                self._forget(name)
            return
        if not before.comes_back:
            self._forget(name)
            if before.hand is not Hand.THEIRS:
                self._endings[name] = (Switching.LEFT_OFF, before)
            return
        if before.is_resting(now):
            return
        effort = self._effort(name, on=True)
        if effort.failed and now - effort.at > _LONGEST_WAIT:
            self._forget(name)
        elif state and effort.take_turn(now):
            task = async_restore(self._hass, before, state)
            self._wallet.config_entry.async_create_task(self._hass, task, eager_start=False)
        elif effort.is_overdue(now):
            self._fail(name, effort)

    def _state(self, entity_id: str) -> State | None:
        """Return an entity's state, unless it is offline."""
        state = self._hass.states.get(entity_id)
        return None if is_on(state) is None else state

    def _note(self, name: str, state: State) -> SwitchedOff:
        switch, (mode, level) = self._switches[name], setting_of(state)
        return SwitchedOff(
            entity_id=switch.entity_id,
            name=self._wallet.config.names[name],
            at=_now(),
            back_on=switch.back_on,
            min_off=switch.min_off,
            mode=mode,
            level=level,
            by_request=name in self._requested,
        )

    def _effort(self, name: str, *, on: bool) -> Effort:
        effort = self._efforts.get(name)
        if effort is None or effort.on is not on:
            effort = self._efforts[name] = Effort(on=on, at=_now())
        return effort

    def _fail(self, name: str, effort: Effort) -> None:
        snapshot, reported, effort.failed = self._wallet.data, effort.failed, True
        if not reported and name in snapshot.appliances:
            details = {"wanted": "on" if effort.on else "off"}
            self._wallet.activities.async_report(
                Activity(ActivityType.SWITCH_FAILED, snapshot, name, details)
            )

    def _forget(self, name: str) -> None:
        self._efforts.pop(name, None)
        self._off.pop(name, None)

    def _store(self) -> None:
        wallet = self._wallet
        if self._off != wallet.keeper.stored().switched_off:
            wallet.keeper.async_remember(switched_off=dict(self._off))
            wallet.config_entry.async_create_task(self._hass, wallet.keeper.async_save())


def _now() -> float:
    return dt_util.utcnow().timestamp()
