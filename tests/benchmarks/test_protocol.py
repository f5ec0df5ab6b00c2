"""The back-test's cases and scores."""

from dataclasses import astuple, replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks import protocol
from benchmarks.households import HouseholdError, read_household
from benchmarks.protocol import Score, Setting
from benchmarks.simulated_home import simulated_home

MEASURED = sorted((Path(__file__).parents[3] / "shared" / "households").glob("*.csv"))
HOME = simulated_home(100)


def small_case(demand, credit, other=0.0, essential=(False, False)):
    """A case of two appliances, weighted two to one."""
    demand = np.array(demand, dtype=float)
    return replace(
        protocol.cases(HOME, Setting.WHOLE_HOUSE)[0],
        demand=demand,
        other=np.full(demand.shape[1:], other),
        credit=credit,
        essential=essential,
        weights=np.array([2 / 3, 1 / 3]),
    )


def test_cases_are_whole_months_after_four_weeks_of_history():
    cases = protocol.cases(HOME, Setting.WHOLE_HOUSE)

    assert [(case.first_day, case.credit_share) for case in cases] == [
        (day, share) for day in (28, 58) for share in (0.7, 0.8, 0.9)
    ]
    assert (cases[3].history == HOME.demand[:, 30:58]).all()
    assert (cases[3].other_history == HOME.other[30:58]).all()
    assert (cases[3].demand == HOME.demand[:, 58:88]).all()


def test_credit_pays_for_essential_and_other_use_and_a_share_of_the_rest():
    fridge, *rest = HOME.demand[:, 28:58].sum(axis=(1, 2))

    alone, whole = (protocol.cases(HOME, setting)[0] for setting in Setting)

    assert alone.credit == pytest.approx(fridge + 0.7 * sum(rest))
    assert whole.credit == pytest.approx(alone.credit + HOME.other[28:58].sum())
    assert not alone.other.any()
    assert not alone.other_history.any()


def test_weeks_may_overlap_and_have_emergency_credit_sized_by_their_history():
    weeks = protocol.cases(HOME, Setting.WHOLE_HOUSE, 7)
    overlapping = protocol.cases(HOME, Setting.WHOLE_HOUSE, 7, every=5, emergency_days=2)

    assert [case.first_day for case in weeks[::3]] == list(range(28, 92, 7))
    assert [case.first_day for case in overlapping[::3]] == list(range(28, 94, 5))
    assert (overlapping[3].demand == HOME.demand[:, 33:40]).all()
    history = HOME.demand[:, 5:33].sum() + HOME.other[5:33].sum()
    assert (weeks[3].emergency, overlapping[3].emergency) == (0, pytest.approx(history / 14))


def test_a_home_with_no_appliances_is_refused():
    bare = replace(HOME, appliances=(), essential=(), demand=HOME.demand[:0])

    with pytest.raises(HouseholdError, match="needs a column for an appliance"):
        protocol.cases(bare, Setting.WHOLE_HOUSE)


@pytest.mark.parametrize(
    ("emergency", "cut_off", "owed"), [(0, 100, 0), (0.5, 100, 25), (1.5, 0, 75), (9, 0, 100)]
)
def test_a_cut_off_comes_when_the_emergency_credit_is_gone_too(emergency, cut_off, owed):
    case = replace(small_case([[[1, 1, 1, 1]], [[0, 0, 0, 0]]], 2.0), emergency=emergency)

    result = protocol.score(case, protocol.unrationed(case))

    assert (result.cut_off, result.refused, result.owed) == (cut_off, cut_off, owed)


def test_what_is_served_either_side_of_17_is_pooled_by_kwh_within_a_home():
    def scored(kwh, paused):
        case = small_case(np.full((2, 1, 96), kwh), 9999.0, essential=(True, False))
        allowed = protocol.unrationed(case)
        allowed[1, 0, paused] = False
        return protocol.score(case, allowed)

    small, large = scored(1, slice(51, 96)), scored(3, slice(0))
    mean = protocol.average([[small, large], [large]])

    assert (small.served_before_17, small.served_after_17) == (75, 0)
    assert (mean.served_before_17, mean.served_after_17, mean.refused) == (96.875, 87.5, 25)


def test_too_few_days_are_refused():
    with pytest.raises(HouseholdError, match=r"needs 58 complete days.*found 57"):
        protocol.cases(simulated_home(57), Setting.WHOLE_HOUSE)


@pytest.mark.parametrize("credit", [4.0, 3.5])
def test_a_step_that_starts_without_credit_is_dark_to_the_end(credit):
    case = small_case([[[1, 1], [1, 1]], [[0, 0], [0, 0]]], credit, other=1.0)
    allowed = protocol.unrationed(case)

    assert protocol.balances(case, allowed).tolist() == [credit, credit - 2] + [credit - 4] * 3
    assert astuple(protocol.score(case, allowed))[:5] == pytest.approx((200 / 3, 100, 0.5, 0, 1))


def test_a_wait_ends_on_a_day_when_the_appliance_is_served_or_not_wanted():
    case = small_case([[[0]] * 8, [[1], [1], [1], [1], [1], [0], [1], [1]]], credit=4.0)
    allowed = np.zeros(case.demand.shape, dtype=bool)
    allowed[1, 1] = True

    assert astuple(protocol.score(case, allowed))[:5] == pytest.approx(
        (100 * (2 / 3 + 1 / 21), 0, 0, 75, 3)
    )


def test_each_household_counts_equally():
    low, high = Score(0, 0, 0, 0, 0), Score(100, 100, 8, 4, 2)

    assert protocol.average([[low, low, low], [high]]) == Score(50, 50, 4, 2, 1)


def test_hindsight_pays_for_essentials_then_the_cheapest_steps_and_keeps_some_credit():
    case = small_case([[[5, 5, 5]], [[3, 1, 2]]], 21.0, other=1.0, essential=(True, False))

    assert protocol.hindsight(case).tolist() == [[[True, True, True]], [[False, True, False]]]


@pytest.mark.skipif(not MEASURED, reason="the measured homes are not in ../shared/households")
def test_measured_homes_match_an_independent_prototype():
    homes = [read_household(path) for path in MEASURED]
    references = [
        (Setting.APPLIANCES_ONLY, protocol.unrationed, (84.6, 100, 110.2)),
        (Setting.WHOLE_HOUSE, protocol.unrationed, (93.5, 100, 45.1)),
        (Setting.APPLIANCES_ONLY, protocol.hindsight, (96.8, 0, 0)),
        (Setting.WHOLE_HOUSE, protocol.hindsight, (96.8, 0, 0)),
    ]
    for setting, policy, reference in references:
        mean = protocol.average(
            [protocol.score(case, policy(case)) for case in protocol.cases(home, setting)]
            for home in homes
        )

        assert (mean.psf, mean.cut_off, mean.dark_hours) == pytest.approx(reference, abs=0.2)
