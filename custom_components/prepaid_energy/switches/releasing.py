"""Give back what a wallet had switched off, when it is disabled or removed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_utc_time_change

from ..engine.switching import (
    Command,
    Hand,
    SwitchedOff,
    Switching,
    SwitchMemory,
    Track,
    with_records,
)
from ..home import Wiring
from .handover import async_drop_orphans
from .runner import Runner
from .watcher import Watcher

type _Tell = Callable[[Sequence[SwitchedOff]], None]


@callback
def async_release(hass: HomeAssistant, switched_off: Iterable[SwitchedOff], tell: _Tell) -> None:
    """Turn back on what may be, and tell people about whatever stays off."""
    async_drop_orphans(hass)
    if records := {record.entity_id: record for record in switched_off}:
        _Release(hass, with_records(SwitchMemory(), records), tell).async_start()


class _Release(Runner):
    """Outlives its wallet by the few minutes that a slow plug or a resting compressor needs."""

    def __init__(self, hass: HomeAssistant, memory: SwitchMemory, tell: _Tell) -> None:
        super().__init__(hass, memory, Watcher(hass))
        self._tell = tell
        self._unsubscribe = [
            self._async_stop,
            self._watcher.async_stop,
            async_track_utc_time_change(hass, self._async_wake, second=0),
            hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_wake),
        ]

    @callback
    def async_start(self) -> None:
        """Start giving back."""
        self._watcher.async_watch(self._memory.tracks, Wiring(self._hass))
        self._watcher.async_listen(self._async_take_in)
        self._look()

    def _look(self) -> None:
        stopping = self._hass.is_stopping
        effects = () if stopping else self._decide(self._watcher.look(), {}).effects
        tracks, still_off = {}, {}
        for entity_id, track in self._memory.tracks.items():
            if record := _stays_off(track, stopping=stopping):
                still_off[record.appliance] = record
            elif track.held and not stopping:
                tracks[entity_id] = track
        self._memory = replace(self._memory, tracks=tracks)
        for effect in effects:
            if isinstance(effect, Command):
                self._hass.async_create_task(self._async_send(effect))
        if still_off:
            self._tell(list(still_off.values()))
        while self._unsubscribe and not tracks:
            self._unsubscribe.pop()()


def _stays_off(track: Track, *, stopping: bool) -> SwitchedOff | None:
    """Return the record of an entity that we have done all we can for, if it is still off."""
    if track.ending and track.ending.switching is Switching.LEFT_OFF:
        return replace(track.ending.record, back_on=False)
    held = track.held
    if held and track.effort and track.effort.on and track.effort.failed:
        return held
    is_off = held and (held.confirmed or held.assumed or track.offline) and not track.stray
    return held if stopping and is_off and held and held.hand is not Hand.THEIRS else None
