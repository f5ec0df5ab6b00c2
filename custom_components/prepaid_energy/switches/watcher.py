"""Turn what happens to some entities into evidence for the machine."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    EVENT_CALL_SERVICE,
    EVENT_STATE_CHANGED,
    Platform,
)
from homeassistant.core import Context, Event, EventStateChangedData, HomeAssistant, State, callback
from homeassistant.util import dt as dt_util

from ..engine.switching import Ask, Asked, Cause, Changed, Evidence, Seen
from ..home import SWITCHABLE_DOMAINS, Wiring
from .asks import asks_in
from .reading import dial_of, is_on, seen_in

type Listener = Callable[[float, str, Evidence], None]

_CALL_DOMAINS = frozenset((*SWITCHABLE_DOMAINS, Platform.SCENE))
_MOST_KEPT = 1000


class Watcher:
    """Sees changes and calls in the order that they happen, and keeps them while nobody listens."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self.context = Context()
        self.owners: dict[str, list[str]] = {}
        # Each entity that calls may name, with the watched one that they then reach.
        self._faces: dict[str, str] = {}
        # A timer's context has neither user nor parent, so only its call tells it from a button.
        self._called: dict[str, str] = {}
        self._kept: deque[tuple[float, str, Evidence]] = deque(maxlen=_MOST_KEPT)
        self._listener: Listener | None = None
        # False until it is first listened to: what entities show while they load means little.
        self.is_unbroken = False
        self._unsubscribe = [
            hass.bus.async_listen(EVENT_STATE_CHANGED, self._changed, self._is_watched),
            hass.bus.async_listen(EVENT_CALL_SERVICE, self._call_made, _may_switch),
        ]

    @callback
    def async_watch(self, entities: Iterable[str], wiring: Wiring) -> None:
        """Watch these from now on."""
        self.owners = {entity_id: wiring.owners(entity_id) for entity_id in entities}
        self._faces = {face: each for each in self.owners for face in wiring.faces(each)}

    @callback
    def async_listen(self, listener: Listener | None) -> None:
        """Hand over what was kept, and all that follows."""
        self._listener = listener
        if listener:
            self.is_unbroken = True
            for _ in range(len(self._kept)):
                listener(*self._kept.popleft())

    @callback
    def async_stop(self) -> None:
        """Stop for good."""
        while self._unsubscribe:
            self._unsubscribe.pop()()

    def look(self) -> dict[str, Seen]:
        """Return what each entity shows now."""
        return {each: self._seen(each, self._hass.states.get(each)) for each in self.owners}

    def _seen(self, entity_id: str, state: State | None) -> Seen:
        owners = [self._hass.states.get(owner) for owner in self.owners[entity_id]]
        return seen_in(state, self._cause(state) if state else Cause.UNKNOWN, owners)

    def _cause(self, state: State) -> Cause:
        context = state.context
        if context.id == self.context.id:
            return Cause.US
        # An automation that our off sets going has our context for its parent.
        if context.parent_id == self.context.id and not is_on(state):
            return Cause.US
        if context.user_id:
            return Cause.PERSON
        called = self._called.get(state.entity_id) == context.id
        return Cause.MACHINE if called or context.parent_id else Cause.UNKNOWN

    @callback
    def _is_watched(self, data: EventStateChangedData) -> bool:
        return self.is_unbroken and data["entity_id"] in self.owners

    @callback
    def _changed(self, event: Event[EventStateChangedData]) -> None:
        entity_id, old, new = (
            event.data["entity_id"],
            event.data["old_state"],
            event.data["new_state"],
        )
        if is_on(old) != is_on(new) or (old and dial_of(old)) != (new and dial_of(new)):
            self._tell(entity_id, Changed(self._seen(entity_id, new)))

    @callback
    def _call_made(self, event: Event) -> None:
        context, call = event.context, event.data
        if context.id == self.context.id or not self._faces:
            return
        cause = Cause.PERSON if context.user_id else Cause.MACHINE
        data = call[ATTR_SERVICE_DATA]
        for face, ask in asks_in(
            self._hass, call[ATTR_DOMAIN], call[ATTR_SERVICE], data, self._faces
        ):
            if ask is not Ask.OFF or context.parent_id != self.context.id:
                self._called[self._faces[face]] = context.id
                self._tell(self._faces[face], Asked(ask, cause))

    def _tell(self, entity_id: str, evidence: Evidence) -> None:
        (self._listener or self.async_keep)(now(), entity_id, evidence)

    @callback
    def async_keep(self, at: float, entity_id: str, evidence: Evidence) -> None:
        """Keep something for the next listener."""
        self._kept.append((at, entity_id, evidence))


@callback
def _may_switch(call: Mapping[str, Any]) -> bool:
    return call[ATTR_DOMAIN] in _CALL_DOMAINS


def now() -> float:
    """Return the time as the engine takes it."""
    return dt_util.utcnow().timestamp()
