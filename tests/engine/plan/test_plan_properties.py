"""What must hold for any home, however the method is tuned."""

import numpy as np
import pytest

from custom_components.prepaid_energy.engine.report import Status
from custom_components.prepaid_energy.engine.settings import Strategy
from tests.engine.support.planned_home import random_home

pytestmark = pytest.mark.parametrize("seed", range(16))


def halfway(fixed, whole):
    return (fixed + whole) / 2


def rationed(home):
    return {a.id for a in home.settings.appliances if not a.essential}


def left(home):
    """What each appliance has left at the start of the day, which may be below zero."""
    plan = home.state.plan
    return (plan.allowance - plan.thresholds[0])[~plan.needs.fixed[:-1]]


def test_the_allowance_never_passes_the_funds(seed):
    for share in (-0.1, 0, 0.01, 0.1, 0.6, 1, 3):
        home = random_home(seed, lambda _, whole, share=share: share * whole, tuple(Strategy))

        assert 0 <= home.snapshot.daily_allowance <= max(home.snapshot.balance, 0) + 1e-9


def test_planning_again_makes_no_allowance(seed):
    home = random_home(seed, halfway, tuple(Strategy))
    home.live(24)
    at_midnight = home.state.plan

    for _ in range(3):
        home.live(7, other=1.0)
        paused = home.paused
        home.replan()

        assert home.state.plan.allowance == pytest.approx(at_midnight.allowance)
        assert np.allclose(home.state.plan.thresholds, at_midnight.thresholds)
        assert home.paused == paused


def test_paying_the_top_up_needed_is_comfortable_and_less_is_not(seed):
    home = random_home(seed, halfway)
    home.live(5 * seed, other=0.5)
    needed = home.snapshot.top_up_needed

    home.top_up(needed - 0.02)
    assert home.snapshot.status is Status.RATIONING
    home.top_up(0.02)

    assert home.snapshot.status is Status.COMFORTABLE
    assert home.snapshot.top_up_needed == 0
    assert not home.paused


def test_no_floor_is_above_all_remaining_demand_and_the_margin(seed):
    home = random_home(seed, halfway)
    home.live(24 * (seed % 3))
    plan = home.state.plan
    needs = plan.needs

    remaining = needs.left_today[:, 1:].sum(axis=0) + needs.cost[:, 1:].sum()
    floors = plan.thresholds + plan.funds - plan.allowance

    assert (floors.max(axis=1) <= remaining + needs.charges[1:].sum() + plan.margin + 1e-9).all()


def test_twice_the_need_is_comfortable(seed):
    assert random_home(seed, lambda _, whole: 2 * whole).snapshot.status is Status.COMFORTABLE


def test_with_no_credit_all_that_can_be_is_paused(seed):
    home = random_home(seed, lambda *_: 0)

    assert home.snapshot.status is Status.EMPTY
    assert home.paused == rationed(home)


def test_at_risk_all_that_can_be_is_paused_and_gets_no_turn(seed):
    home = random_home(seed, lambda fixed, _: 0.99 * fixed)

    for _ in range(8):
        if home.snapshot.status is Status.AT_RISK:
            assert home.paused == rationed(home)
        home.live(7, other=1.2 * home.usual["other"])

    assert home.snapshot.status in (Status.AT_RISK, Status.EMPTY)


def test_every_floor_covers_the_fixed_loads(seed):
    home = random_home(seed, halfway)
    home.live(24)
    plan = home.state.plan
    fixed = plan.needs.fixed

    still_needed = plan.needs.left_today[fixed, :-1].sum(axis=0) + plan.needs.cost[fixed, 1:].sum()
    floors = plan.thresholds + plan.funds - plan.allowance

    assert (floors.min(axis=1) > still_needed + plan.needs.charges[1:].sum()).all()


def test_a_top_up_takes_nothing_from_any_appliance(seed):
    home = random_home(seed, lambda fixed, _: fixed)
    home.live(24 * (seed % 2))
    first, amount = left(home), home.snapshot.top_up_needed / 20

    for _ in range(20):
        before, shares = left(home), home.state.plan.shares
        home.top_up(amount)

        assert (left(home) >= before - 1e-9).all()
        assert (home.state.plan.shares >= shares - 1e-9).all()
    assert (left(home) > first).all()


def test_strict_never_gives_a_later_priority_a_lower_threshold(seed):
    home = random_home(seed, halfway, [Strategy.STRICT])
    home.live(24)
    plan = home.state.plan
    rows = ~plan.needs.fixed[:-1]

    priority = np.array([a.priority for a in home.settings.appliances])[rows]
    thresholds = plan.thresholds[:, rows]

    for earlier, later in np.argwhere(priority[:, None] < priority):
        assert (thresholds[:, earlier] <= thresholds[:, later] + 1e-9).all()
