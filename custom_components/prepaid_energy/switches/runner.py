"""Run the machine against Home Assistant: give it evidence, and send its commands."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ..engine.switching import (
    Action,
    Command,
    Evidence,
    Order,
    Outcome,
    Seen,
    SwitchMemory,
    Taken,
    decide,
    take_in,
)
from .commands import async_send, pausing_calls, reasserting_calls, restoring_calls
from .reading import is_mute, is_on
from .watcher import Watcher, now


class Runner(ABC):
    """What a running wallet and one that is letting go have in common."""

    def __init__(self, hass: HomeAssistant, memory: SwitchMemory, watcher: Watcher) -> None:
        self._hass = hass
        self._memory = memory
        self._watcher = watcher
        self._cancel_wake: CALLBACK_TYPE | None = None
        self._look_due = False
        self._stopped = False

    @abstractmethod
    def _look(self) -> None:
        """Take the next step with each entity."""

    @callback
    def _async_take_in(self, at: float, entity_id: str, evidence: Evidence) -> None:
        self._memory = take_in(self._memory, at, entity_id, evidence)
        if not self._look_due:
            # Not from inside another's call, and once for all of a group's members.
            self._look_due = True
            self._hass.async_create_task(self._async_look_soon(), eager_start=False)

    async def _async_look_soon(self) -> None:
        self._look_due = False
        self._async_wake()

    @callback
    def _async_wake(self, _: object = None) -> None:
        if not self._stopped:
            self._look()

    def _decide(self, seen: Mapping[str, Seen], orders: Mapping[str, Order]) -> Outcome:
        outcome = decide(self._memory, now(), seen, orders)
        self._memory = outcome.memory
        self._wake_at(outcome.wake_at)
        return outcome

    def _wake_at(self, at: float | None) -> None:
        if self._cancel_wake:
            self._cancel_wake()
        self._cancel_wake = (
            None if at is None else async_call_later(self._hass, at - now(), self._async_wake)
        )

    @callback
    def _async_stop(self) -> None:
        self._stopped = True
        self._wake_at(None)

    async def _async_send(self, command: Command) -> None:
        record, states = command.record, self._hass.states
        if command.action is Action.HAND_BACK:
            for owner in map(states.get, self._watcher.owners.get(record.entity_id, ())):
                if owner and is_on(owner):
                    await async_send(
                        self._hass, owner, reasserting_calls(owner), self._watcher.context
                    )
        elif state := states.get(record.entity_id):
            on = command.action is Action.RESTORE
            calls = (restoring_calls if on else pausing_calls)(record, state)
            taken = await async_send(self._hass, state, calls, self._watcher.context)
            if taken and is_mute(state) and record.temperature is None:
                self._async_take_in(now(), record.entity_id, Taken(on))
