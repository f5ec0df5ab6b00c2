"""A simulated home, for the demo and for tests that have no measured one."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .households import STEP_HOURS, STEPS_PER_DAY, Household

_HOURS = np.arange(STEPS_PER_DAY) * STEP_HOURS


@dataclass(frozen=True)
class _Habit:
    """One use of an appliance that comes round on most days."""

    hour: float  # when it usually starts
    give_or_take: float  # standard deviation of the start, in hours
    hours: float  # how long it usually lasts
    kilowatts: float
    chance: float  # that it happens on a given day


# In priority order, after the fridge.
_HABITS = {
    "kettle": (
        _Habit(7, 0.5, 0.06, 2.2, 0.95),
        _Habit(11, 1, 0.05, 2.2, 0.5),
        _Habit(16.5, 1, 0.06, 2.2, 0.8),
        _Habit(20.5, 0.75, 0.05, 2.2, 0.7),
    ),
    "heater": (_Habit(6.5, 0.4, 1, 1.2, 0.8), _Habit(18, 0.75, 2.5, 1.2, 0.9)),
    "washing_machine": (_Habit(11, 2, 1.5, 0.7, 0.45),),
    "tv": (_Habit(13, 1.5, 1, 0.11, 0.4), _Habit(19, 0.75, 3.5, 0.11, 0.95)),
}
_LIGHTS_AND_COOKING = (
    _Habit(6.5, 0.4, 2, 0.08, 1),
    _Habit(12.5, 0.5, 0.3, 1.2, 0.5),
    _Habit(17, 0.4, 6, 0.12, 1),
    _Habit(18, 0.6, 0.6, 1.6, 0.85),
)
_FRIDGE_KILOWATTS = 0.09
_STANDBY_KILOWATTS = 0.06


def simulated_home(days: int, seed: int = 0) -> Household:
    """A small flat in winter, using about 9 kWh a day. The same seed gives the same home."""
    rng = np.random.default_rng(seed)
    demand = [_fridge(days, rng), *(_use(habits, days, rng) for habits in _HABITS.values())]
    standby = _STANDBY_KILOWATTS * STEP_HOURS * rng.uniform(0.8, 1.2, (days, STEPS_PER_DAY))
    return Household(
        name="simulated",
        appliances=("fridge", *_HABITS),
        essential=(True, *(False for _ in _HABITS)),
        demand=np.stack(demand),
        other=standby + _use(_LIGHTS_AND_COOKING, days, rng),
    )


def _fridge(days: int, rng: np.random.Generator) -> NDArray[np.float64]:
    """A compressor that runs for two steps in every five."""
    running = np.arange(days * STEPS_PER_DAY).reshape(days, STEPS_PER_DAY) % 5 < 2
    return running * _FRIDGE_KILOWATTS * STEP_HOURS * rng.uniform(0.9, 1.1, running.shape)


def _use(habits: tuple[_Habit, ...], days: int, rng: np.random.Generator) -> NDArray[np.float64]:
    """The kWh that the habits draw in each step of each day."""
    kwh = np.zeros((days, STEPS_PER_DAY))
    for habit in habits:
        start = rng.normal(habit.hour, habit.give_or_take, (days, 1))
        end = start + habit.hours * rng.uniform(0.7, 1.3, (days, 1))
        overlap = np.minimum(end, _HOURS + STEP_HOURS) - np.maximum(start, _HOURS)
        happens = rng.random((days, 1)) < habit.chance
        kwh += happens * habit.kilowatts * overlap.clip(min=0)
    return kwh
