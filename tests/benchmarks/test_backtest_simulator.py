"""The back-test's policies, on a simulated home."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.evaluation import Policy, decide
from benchmarks.leave_one_out import choose
from benchmarks.paper.comparison import follow_afg
from benchmarks.protocol import Score, Setting, cases, score
from benchmarks.simulated_home import simulated_home
from benchmarks.simulator import IDEAL, Conditions, run_controller, run_published_once

CASE = cases(simulated_home(58), Setting.WHOLE_HOUSE)[0]
CAUSAL = [Policy.PUBLISHED_ONCE, Policy.PUBLISHED, Policy.BALANCED, Policy.STRICT]


@pytest.fixture(scope="module")
def balanced():
    return run_controller(CASE)


def by_step(array):
    return array.reshape(len(array), -1)


@pytest.mark.parametrize("policy", CAUSAL)
@pytest.mark.parametrize("step", [7 * 96, 11 * 96 + 70])
def test_future_demand_changes_no_earlier_decision(policy, step):
    factor = np.where(np.arange(CASE.other.size) < step, 1, 3).reshape(CASE.other.shape)
    changed = replace(CASE, demand=CASE.demand * factor, other=CASE.other * factor)

    before, after = (by_step(decide(policy, case, IDEAL)) for case in (CASE, changed))

    assert not before[:, :step].all()
    assert np.array_equal(before[:, : step + 1], after[:, : step + 1])
    assert not np.array_equal(before, after)


def test_refused_demand_is_never_seen(balanced):
    changed = replace(CASE, demand=np.where(balanced, CASE.demand, 5.0))

    assert np.array_equal(run_controller(changed), balanced)


def test_balanced_keeps_the_lights_on_and_serves_more_than_published(balanced):
    result = score(CASE, balanced)

    assert result.cut_off == 0
    assert result.unspent < 3
    assert balanced[0].all()  # the essential fridge
    assert result.psf > score(CASE, decide(Policy.PUBLISHED, CASE, IDEAL)).psf
    assert result.psf < score(CASE, decide(Policy.HINDSIGHT, CASE, IDEAL)).psf


def test_planned_once_is_the_papers_afg():
    case = cases(simulated_home(58), Setting.APPLIANCES_ONLY)[0]
    means = case.history.sum(axis=2).mean(axis=1, keepdims=True).repeat(30, axis=1)

    assert score(case, run_published_once(case)) == score(case, follow_afg(case, means))


def test_ignoring_every_pause_is_no_rationing():
    ignored = run_controller(CASE, conditions=Conditions(ignored_share=1))

    assert score(CASE, ignored) == score(CASE, decide(Policy.UNRATIONED, CASE, IDEAL))


def test_ignoring_some_pauses_is_repeatable(balanced):
    first, second = (run_controller(CASE, conditions=Conditions(ignored_share=0.3)) for _ in "12")

    assert np.array_equal(first, second)
    assert not np.array_equal(first, balanced)


def test_people_who_are_late_pause_and_resume_late(balanced):
    late = run_controller(CASE, conditions=Conditions(late_steps=4))

    def first_change(allowed):
        paused = ~by_step(allowed).all(axis=0)
        return paused.argmax(), paused.argmax() + (~paused[paused.argmax() :]).argmax()

    assert first_change(late) == tuple(step + 4 for step in first_change(balanced))


@pytest.mark.parametrize("policy", [Policy.PUBLISHED_ONCE, Policy.BALANCED])
def test_a_higher_forecast_holds_more_back(policy):
    def used_by_day_10(factor):
        allowed = decide(policy, CASE, Conditions(forecast_factor=factor))
        return (CASE.demand * allowed)[:, :10].sum()

    assert used_by_day_10(1.6) < used_by_day_10(1)


def test_leaving_one_out_prefers_safety_and_then_service():
    def candidate(psf, cut_off):
        return [[Score(psf, cut_off, 0, 0, 0)]]

    assert choose([candidate(95, 5), candidate(88, 0), candidate(89, 1)]) == 2
    assert choose([candidate(95, 5), candidate(88, 3)]) == 1
