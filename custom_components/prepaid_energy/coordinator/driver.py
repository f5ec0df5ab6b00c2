"""Hold the engine's state, and step it by Home Assistant's clock."""

from homeassistant.util import dt as dt_util

from ..engine import events as ev
from ..engine.controller import step
from ..engine.state import State
from ..engine.steps import HeldReadings
from ..wallet import WalletConfig


class Driver:
    """One wallet's state, with the readings that have yet to go into it."""

    def __init__(self, config: WalletConfig, state: State) -> None:
        self.config = config
        self.state = state
        self._held = HeldReadings()

    def step(self, event: ev.Event) -> list[ev.Decision]:
        """Apply an event. Nothing is kept if it is refused."""
        self.state, decisions = self.after(event)
        self._held = HeldReadings()
        return decisions

    def after(self, event: ev.Event) -> tuple[State, list[ev.Decision]]:
        """Return what the readings held, and then an event, would lead to."""
        state, decisions = self.state, []
        for at, happening in (*self._held.readings(), (dt_util.utcnow().timestamp(), event)):
            state, more = step(self.config.settings, state, at, happening)
            decisions += more
        return state, decisions

    def hold(self, at: float, event: ev.Event) -> bool:
        """Keep a reading for later, unless the engine must have it now."""
        return isinstance(event, ev.CounterRead) and self._held.hold(
            self.config.settings, self.state, at, event
        )
