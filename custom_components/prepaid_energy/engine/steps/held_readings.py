"""Skip the counter readings that the next one will supersede and that could pause nothing.

A meter may report every second. As a counter carries its total, the controller needs only the
last of a run of small steps.
"""

from math import inf
from operator import itemgetter

from ..days import MINUTE, slot_of
from ..events import CounterRead
from ..plan import Reason
from ..settings import Settings
from ..state import State
from .replan import spent_today

# A larger step is judged at once, as it may be a glitch.
_SMALL_STEP_KWH = 0.05


class HeldReadings:
    """Each source's latest reading since one state. They go in ahead of any other event."""

    def __init__(self) -> None:
        self._readings: dict[str, tuple[float, CounterRead]] = {}
        self._room_kwh: float | None = None

    def hold(self, settings: Settings, state: State, at: float, read: CounterRead) -> bool:
        """Keep a reading for later, or return False if the controller must have it now."""
        counter = state.meters.counters.get(read.source)
        if (
            counter is None
            or counter.suspect
            or counter.lost_at is not None
            or (read.identity, read.cycle) != (counter.identity, counter.cycle)
            or not 0 <= at - counter.heard_at < 2 * MINUTE
        ):
            return False
        held = self._readings.get(read.source)
        step = read.kwh - (held[1].kwh if held else counter.level)
        if self._room_kwh is None:
            self._room_kwh = _kwh_before_a_pause(settings, state)
        if not 0 <= step <= min(_SMALL_STEP_KWH, self._room_kwh):
            return False
        self._room_kwh -= step
        heard_at = held[1].heard_at if held else read.heard_at
        read = CounterRead(read.source, read.kwh, heard_at, read.identity, read.cycle)
        self._readings[read.source] = (at, read)
        return True

    def readings(self) -> list[tuple[float, CounterRead]]:
        """Return what is held, with its times, oldest first."""
        return sorted(self._readings.values(), key=itemgetter(0))


def _kwh_before_a_pause(settings: Settings, state: State) -> float:
    """Return how much can be used, at the dearest price, before anything meets its threshold."""
    if (plan := state.current_plan) is None:
        return 0.0
    reasons, tariff = state.rationing.reasons, settings.tariff
    thresholds = plan.thresholds[slot_of(state.now, settings.zone)].tolist()
    nearest = max(
        (
            thresholds[row]
            for name, row in settings.rows.items()
            if reasons[name] is Reason.WITHIN_PLAN
        ),
        default=-inf,
    )
    dearest = max(
        tariff.base_price(state.price_log) or 0.0,
        tariff.off_peak_price or 0.0,
        *tariff.register_prices.values(),
        *(price for _, price in tariff.blocks),
    )
    left = plan.allowance - spent_today(settings, state, plan) - nearest
    return left / dearest if dearest > 0 else inf
