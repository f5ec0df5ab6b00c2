"""The optimal benchmark model (OBM): switch each load in each step. Equations 3a to 3c."""

import numpy as np
from numpy.typing import NDArray

from .solver import Solution, maximise, step_values, within_credit


def solve(
    demand: NDArray[np.float64], weights: NDArray[np.float64], credit: float, time_limit: float
) -> Solution:
    """Choose the best steps of `demand`, shaped (loads, days, steps), that the credit buys."""
    wanted = demand > 0
    chosen, effort = maximise(
        step_values(demand, weights)[wanted],
        [within_credit(demand[wanted], credit)],
        time_limit,
        presolve=False,  # on one long row it takes many times longer than the search
    )
    if chosen is None:
        return Solution(None, effort)
    schedule = np.zeros_like(wanted)
    schedule[wanted] = chosen
    return Solution(schedule, effort)
