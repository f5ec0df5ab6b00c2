"""Give back what a wallet had switched off, when it is disabled or removed."""

from collections.abc import Callable, Iterable, Sequence

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, EventStateChangedData, HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event, async_track_utc_time_change
from homeassistant.util import dt as dt_util

from ..engine.switching import Effort, Hand, SwitchedOff
from .commands import async_restore, is_on

type _Tell = Callable[[Sequence[SwitchedOff]], None]


@callback
def async_release(hass: HomeAssistant, switched_off: Iterable[SwitchedOff], tell: _Tell) -> None:
    """Turn back on what may be, and tell people about whatever stays off."""
    if held := [before for before in switched_off if before.hand is not Hand.THEIRS]:
        _Release(hass, held, tell).look()


class _Release:
    """Outlives its wallet by the few minutes that a slow plug or a resting compressor needs."""

    def __init__(self, hass: HomeAssistant, held: list[SwitchedOff], tell: _Tell) -> None:
        self._hass = hass
        self._tell = tell
        self._held = {before.entity_id: before for before in held}
        self._efforts: dict[str, Effort] = {}
        self._unsubscribe = [
            async_track_state_change_event(hass, list(self._held), self._switch_changed),
            async_track_utc_time_change(hass, self.look, second=0),
            hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self.look),
        ]

    @callback
    def _switch_changed(self, event: Event[EventStateChangedData]) -> None:
        if is_on(event.data["old_state"]) is False and is_on(event.data["new_state"]):
            self._held.pop(event.data["entity_id"], None)
        self.look()

    @callback
    def look(self, _: object = None) -> None:
        """Take the next step with each entity."""
        now = dt_util.utcnow().timestamp()
        still_off = []
        for entity_id, before in list(self._held.items()):
            if self._hass.is_stopping or not self._keep_trying(before, now):
                del self._held[entity_id]
                still_off += [] if is_on(self._hass.states.get(entity_id)) else [before]
        if still_off:
            self._tell(still_off)
        while self._unsubscribe and not self._held:
            self._unsubscribe.pop()()

    def _keep_trying(self, before: SwitchedOff, now: float) -> bool:
        state = self._hass.states.get(before.entity_id)
        if is_on(state):
            return before.may_yet_go_off(now)
        if not before.comes_back:
            return False
        if before.is_resting(now):
            return True
        effort = self._efforts.setdefault(before.entity_id, Effort(on=True, at=now))
        if state and is_on(state) is False and effort.take_turn(now):
            self._hass.async_create_task(async_restore(self._hass, before, state))
        return not effort.is_overdue(now)
