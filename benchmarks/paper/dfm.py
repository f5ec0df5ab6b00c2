"""The detailed forecast model (DFM): one threshold for each load and day.

`demand` is shaped (loads, days, steps).
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.optimize import LinearConstraint

from .solver import EPSILON, Solution, maximise, step_values, within_credit


def solve_reduced(
    demand: NDArray[np.float64], weights: NDArray[np.float64], credit: float, time_limit: float
) -> Solution:
    """Solve DFM by choosing the last step that each load is served on each day.

    The virtual wallet only falls during a day, so a threshold serves a load up to some step and
    no further. Thresholds are unbounded and every served step lowers the wallet, so any last step
    has a threshold. That leaves the credit as the only link between loads and days: the same
    optimum as the printed program, with no big-M.
    """
    wanted = demand > 0
    loads, days, _ = demand.shape
    load, day, _ = wanted.nonzero()
    one_a_day = sparse.coo_array(
        (np.ones(len(load)), (load * days + day, np.arange(len(load)))),
        shape=(loads * days, len(load)),
    )
    chosen, effort = maximise(
        step_values(demand, weights).cumsum(axis=2)[wanted],
        [within_credit(demand.cumsum(axis=2)[wanted], credit), LinearConstraint(one_a_day, ub=1)],
        time_limit,
    )
    if chosen is None:
        return Solution(None, effort)
    last = np.zeros_like(wanted)
    last[wanted] = chosen
    until_last = np.logical_or.accumulate(last[..., ::-1], axis=2)[..., ::-1]
    return Solution(wanted & until_last, effort)


def solve_printed(
    demand: NDArray[np.float64], weights: NDArray[np.float64], credit: float, time_limit: float
) -> Solution:
    """Solve equations 1a to 1i as printed, with the tightest constants allowed: M = -m = Z."""
    constraint, binaries, free = _printed_constraints(demand, credit)
    values = np.pad(step_values(demand, weights).ravel(), (0, binaries - demand.size))
    chosen, effort = maximise(values, [constraint], time_limit, free=free)
    return Solution(None if chosen is None else chosen[: demand.size].reshape(demand.shape), effort)


def recharges(days: int, credit: float) -> NDArray[np.float64]:
    """Return what the virtual wallet is given each day: an equal part of the credit."""
    return np.full(days, credit / days)


def thresholds(
    demand: NDArray[np.float64], schedule: NDArray[np.bool_], credit: float
) -> NDArray[np.float64]:
    """Return thresholds, shaped (loads, days), that give `schedule` if `demand` comes true.

    Many do, and they differ once the forecast is wrong. These mirror AFG's Algorithm 2: above
    the day's opening balance for a load that is never on, the closing balance for one served in
    full, and otherwise the balance halfway through its last step.
    """
    _, days, steps = demand.shape
    spent = (demand * schedule).sum(axis=0)
    after = recharges(days, credit).cumsum()[:, None] - spent.cumsum().reshape(days, steps)
    last = steps - 1 - schedule[..., ::-1].argmax(axis=2)
    return np.select(
        [~schedule.any(axis=2), (schedule == (demand > 0)).all(axis=2)],
        [after[:, 0] + spent[:, 0] + EPSILON, after[:, -1]],
        (after + spent / 2)[np.arange(days), last],
    )


def _printed_constraints(
    demand: NDArray[np.float64], credit: float
) -> tuple[LinearConstraint, int, int]:
    """Return the constraints in the paper's notation, and how many variables are binary and real.

    The columns are a, u^x and u^z (the binaries), then z, x and the thresholds. The real wallet
    has one step more than the horizon, because 1h and 1i look one step ahead.
    """
    loads, days, steps = demand.shape
    horizon = days * steps
    big = credit + EPSILON

    def each_load(block: sparse.sparray) -> sparse.csr_array:
        return sparse.csr_array(sparse.kron(sparse.eye_array(loads), block))

    def for_all_loads(size: int) -> sparse.csr_array:
        return sparse.csr_array(sparse.kron(np.ones((loads, 1)), sparse.eye_array(size)))

    def change(size: int) -> sparse.csr_array:
        return sparse.csr_array(sparse.eye_array(size) - sparse.eye_array(size, k=-1))

    one, one_z = sparse.eye_array(demand.size), sparse.eye_array(loads * (horizon + 1))
    d = sparse.diags_array((demand > 0).ravel().astype(np.float64))
    now, then = (each_load(sparse.eye_array(horizon, horizon + 1, k=k)) for k in (0, 1))
    z, x = for_all_loads(horizon + 1), for_all_loads(horizon)
    threshold = each_load(sparse.kron(sparse.eye_array(days), np.ones((steps, 1))))
    cost = x.T @ sparse.diags_array(demand.ravel())
    last_cost = sparse.csr_array(sparse.eye_array(horizon + 1, horizon, k=-1) @ cost)
    opening = np.pad([credit], (0, horizon))
    recharge = np.pad(recharges(days, credit)[:, None], ((0, 0), (0, steps - 1))).ravel()
    rows: list[tuple[list[Any], ArrayLike, ArrayLike]] = [
        ([last_cost, None, None, change(horizon + 1), None, None], opening, opening),  # 1b
        ([None, None, -credit * one_z, z, None, None], -np.inf, 0),  # 1c
        ([None, None, big * one_z, -z, None, None], -np.inf, credit),  # 1d
        ([last_cost[:-1], None, None, None, change(horizon), None], recharge, recharge),  # 1e
        ([None, -big * one, None, None, x, -threshold], -np.inf, -EPSILON),  # 1f
        ([None, -credit * one, None, None, x, -threshold], -credit, np.inf),  # 1g
        ([one, -d, None, None, None, None], -np.inf, 0),  # 1h
        ([one, None, -now, None, None, None], -np.inf, 0),  # 1h
        ([one, None, -then, None, None, None], -np.inf, 0),  # 1h
        ([-one, d, now + then, None, None, None], -np.inf, 2),  # 1i
    ]
    heights = [next(b for b in blocks if b is not None).shape[0] for blocks, _, _ in rows]
    lower, upper = (
        np.concatenate([np.full(n, row[side]) for n, row in zip(heights, rows, strict=True)])
        for side in (1, 2)
    )
    matrix = sparse.block_array([blocks for blocks, _, _ in rows])
    binaries = 2 * demand.size + one_z.shape[0]
    return LinearConstraint(matrix, lower, upper), binaries, matrix.shape[1] - binaries
