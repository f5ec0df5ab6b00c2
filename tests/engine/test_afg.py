"""AFG against a worked example and against a linear programming solver."""

import math

import numpy as np
import pytest
from scipy.optimize import linprog

from custom_components.prepaid_energy.engine import afg

WEIGHTS = afg.priority_weights([1, 2, 3, 4])
# A fridge, an air conditioner, a microwave and a washer, at 0.16 a kWh.
COST = 0.16 * np.array([[1.2, 1.2, 1.2], [6, 9, 3], [0.3, 0, 0.3], [0, 1.5, 0]])


def random_problem(seed):
    """Draw a problem; odd seeds have few distinct costs, and so many ties."""
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 9), rng.integers(1, 32)
    cost = rng.integers(1, 3, shape) / 10 if seed % 2 else rng.lognormal(size=shape)
    cost *= (rng.random(shape) < 0.7) * 10.0 ** rng.integers(-2, 5)
    weights = afg.priority_weights(rng.integers(1, 5, shape[0]))
    return cost, weights, cost.sum() * rng.uniform(0, 1.2)


def test_weights_are_the_papers():
    assert afg.priority_weights([1, 2, 3, 4]) == pytest.approx([0.48, 0.24, 0.16, 0.12])


def test_worked_example():
    shares = afg.enable_shares(COST, WEIGHTS, 2.0)

    hours = [[24, 24, 24], [15.2, 0, 24], [24, 0, 24], [0, 24, 0]]
    levels = [[0, 0, 0], [0.088, 0.4321, 0], [0, 0.4321, 0], [0.8481, 0, 0.7201]]
    assert 24 * shares == pytest.approx(np.array(hours))
    assert afg.recharges(COST, shares) == pytest.approx([0.848, 0.432, 0.720])
    assert afg.thresholds(COST, shares) == pytest.approx(np.array(levels))
    assert afg.service_factor(COST, WEIGHTS, shares) == pytest.approx(0.76 + 0.24 * 39.2 / 72)


def test_ties_go_to_the_earlier_load_then_the_earlier_day():
    shares = afg.enable_shares(np.ones((3, 40)), afg.priority_weights([1, 1, 1]), 42.5)

    assert shares.ravel() == pytest.approx([1] * 42 + [0.5] + [0] * 77)


@pytest.mark.parametrize("credit", [0.0, -3.0])
def test_no_credit_enables_nothing(credit):
    shares = afg.enable_shares(COST, WEIGHTS, credit)

    assert not shares.any()
    assert afg.service_factor(COST, WEIGHTS, shares) == pytest.approx(0)


def test_ample_credit_enables_exactly_what_is_demanded():
    assert (afg.enable_shares(COST, WEIGHTS, 100.0) == (COST > 0)).all()


@pytest.mark.parametrize("loads", [0, 2])
def test_no_demand_is_full_service(loads):
    cost = np.zeros((loads, 3))
    weights = afg.priority_weights([1] * loads)

    shares = afg.enable_shares(cost, weights, 5.0)

    assert shares.tolist() == cost.tolist()
    assert afg.recharges(cost, shares).tolist() == [0, 0, 0]
    assert afg.thresholds(cost, shares).shape == cost.shape
    assert afg.service_factor(cost, weights, shares) == 1


def test_objective_equals_the_linear_programs():
    for seed in range(100):
        cost, weights, credit = random_problem(seed)
        days = (cost > 0).sum(axis=1)
        value = (cost > 0) * (weights / np.maximum(days, 1))[:, None]
        best = linprog(-value.ravel(), [cost.ravel()], [credit], bounds=(0, 1))

        shares = afg.enable_shares(cost, weights, credit)

        assert afg.service_factor(cost, weights, shares) == pytest.approx(
            weights[days == 0].sum() - best.fun
        ), seed


def test_plan_never_passes_the_credit():
    for seed in range(500):
        cost, weights, drawn = random_problem(seed)
        for credit in (drawn, cost.sum(), cost[0].sum()):
            shares = afg.enable_shares(cost, weights, credit)

            assert math.fsum((cost * shares).ravel()) <= credit, seed
            assert sum(afg.recharges(cost, shares)) <= credit, seed
            assert ((shares >= 0) & (shares <= (cost > 0))).all(), seed
            assert ((shares > 0) & (shares < 1)).sum() <= 1, seed
