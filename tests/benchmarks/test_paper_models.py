"""DFM and OBM against brute force on tiny cases."""

from itertools import product

import numpy as np
import pytest

from benchmarks.paper import dfm, obm
from benchmarks.paper.comparison import follow_thresholds

WEIGHTS = np.array([2 / 3, 1 / 3])
SEEDS = range(12)


def tiny_case(seed):
    """Two loads, two days of three steps, and whole-number costs and recharges."""
    demand = np.random.default_rng(seed).choice([0.0, 1, 1, 2, 4], (2, 2, 3))
    return demand, 2 * (demand.sum() * 0.3).round()


def best_psf(demand, credit, schedules):
    """Return the best PSF of the schedules that leave some credit."""
    served = np.asarray(schedules) & (demand > 0)
    psf = served.sum(axis=(2, 3)) / (demand > 0).sum(axis=(1, 2)) @ WEIGHTS
    return psf[(served * demand).sum(axis=(1, 2, 3)) < credit].max()


def every_schedule(demand):
    return np.reshape(list(product([False, True], repeat=demand.size)), (-1, *demand.shape))


def every_threshold_schedule(demand, credit):
    """Try a threshold between each two balances that the virtual wallet can hold."""
    levels = np.arange(-credit / 2, credit + 2) - 0.5
    thresholds = np.stack(np.meshgrid(*[levels] * 4), axis=-1).reshape(-1, 2, 2)
    allowed = np.zeros((len(thresholds), *demand.shape), dtype=bool)
    wallet = np.zeros(len(thresholds))
    for day, step in np.ndindex(demand.shape[1:]):
        wallet += credit / 2 * (step == 0)
        allowed[:, :, day, step] = wallet[:, None] >= thresholds[:, :, day]
        wallet -= allowed[:, :, day, step] @ demand[:, day, step]
    return allowed


@pytest.mark.parametrize("seed", SEEDS)
def test_obm_matches_brute_force(seed):
    demand, credit = tiny_case(seed)

    solution = obm.solve(demand, WEIGHTS, credit, 60)

    assert best_psf(demand, credit, [solution.schedule]) == pytest.approx(
        best_psf(demand, credit, every_schedule(demand))
    )
    assert solution.effort.gap == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_both_forms_of_dfm_match_brute_force(seed):
    demand, credit = tiny_case(seed)
    best = best_psf(demand, credit, every_threshold_schedule(demand, credit))

    for solve in (dfm.solve_printed, dfm.solve_reduced):
        schedule = solve(demand, WEIGHTS, credit, 60).schedule
        thresholds = dfm.thresholds(demand, schedule, credit)
        allowed = follow_thresholds(demand, dfm.recharges(2, credit), thresholds)

        assert best_psf(demand, credit, [schedule]) == pytest.approx(best)
        assert ((allowed & (demand > 0)) == schedule).all()


@pytest.mark.parametrize("solve", [dfm.solve_printed, dfm.solve_reduced])
def test_only_obm_can_skip_a_dear_step_for_later_cheap_ones(solve):
    demand = np.array([[[4.0, 1, 1]]])

    assert solve(demand, np.ones(1), 4.5, 60).schedule.tolist() == [[[True, False, False]]]
    assert obm.solve(demand, np.ones(1), 4.5, 60).schedule.tolist() == [[[False, True, True]]]


@pytest.mark.parametrize("solve", [dfm.solve_printed, dfm.solve_reduced, obm.solve])
def test_a_month_with_no_demand_needs_no_solver(solve):
    assert not solve(np.zeros((2, 2, 3)), WEIGHTS, 0.0, 60).schedule.any()


@pytest.mark.parametrize("solve", [dfm.solve_printed, dfm.solve_reduced, obm.solve])
def test_no_time_is_reported_as_no_solution(solve):
    demand = np.random.default_rng(0).random((2, 5, 24))

    solution = solve(demand, WEIGHTS, 0.7 * demand.sum(), 0)

    assert solution.schedule is None
    assert solution.effort.out_of_time
    assert solution.effort.gap is None
