"""The strategies, on small homes whose right answers can be worked out on paper."""

from decimal import Decimal

import numpy as np
import pytest

from custom_components.prepaid_energy.engine.report import Status
from custom_components.prepaid_energy.engine.settings import MAX_APPLIANCES, Strategy
from custom_components.prepaid_energy.engine.tariff import Tariff
from tests.engine.support.planned_home import HOURS, PlannedHome, appliance

every_strategy = pytest.mark.parametrize("strategy", Strategy)

APPLIANCES = (appliance("fridge", essential=True), appliance("heater", 1), appliance("tv", 4))
# For ten days the fixed loads need 60, the heater 120 and the TV 10.
USE = {"other": 5, "fridge": 1, "heater": 12, "tv": 1}
# Days of 6 and 18 in turn.
ERRATIC = np.tile(np.repeat([0.25, 0.75], 24), HOURS // 48)


def shares(home):
    return {name: a.planned_share for name, a in home.snapshot.appliances.items()}


def test_balanced_keeps_the_cheap_tv_and_spreads_the_rest_over_the_heaters_days():
    home = PlannedHome(APPLIANCES, USE, 130)

    heater = pytest.approx(100 * (60 - home.state.plan.margin[0]) / 120)
    assert shares(home) == {"fridge": 100, "tv": 100, "heater": heater}
    assert np.ptp(home.state.plan.shares[1]) == 0
    assert home.snapshot.appliances["heater"].outranked_by_cheaper


def test_strict_serves_by_priority_alone():
    home = PlannedHome(APPLIANCES, USE, 130, strategy=Strategy.STRICT)

    heater = pytest.approx(100 * (70 - home.state.plan.margin[0]) / 120)
    assert shares(home) == {"fridge": 100, "tv": 0, "heater": heater}
    assert home.paused == {"tv"}


@pytest.mark.parametrize("strategy", [Strategy.BALANCED, Strategy.STRICT])
def test_credit_lasts_and_is_nearly_all_used(strategy):
    home = PlannedHome(APPLIANCES, USE, 130, strategy=strategy)

    home.live(10 * 24)

    assert 0 < home.snapshot.balance < 2


def test_a_pause_holds_until_its_part_of_the_day_ends():
    home = PlannedHome(APPLIANCES, USE, 130)
    home.live(13)
    assert home.paused == {"heater"}

    home.live(3, other=0, tv=0)
    assert home.snapshot.virtual_wallet > home.snapshot.appliances["heater"].threshold
    assert home.paused == {"heater"}

    home.live(1)
    assert not home.paused


@pytest.mark.parametrize("strategy", [Strategy.BALANCED, Strategy.STRICT])
def test_a_better_priority_lowers_the_threshold(strategy):
    twins = (appliance("washer", 2), appliance("dryer", 3))
    home = PlannedHome(twins, {"other": 5, "washer": 2, "dryer": 2}, 65, strategy=strategy)
    before = home.snapshot.appliances
    assert home.paused == {"dryer"}

    home.edit("dryer", priority=1)

    assert home.snapshot.appliances["dryer"].threshold < before["dryer"].threshold
    assert home.snapshot.appliances["washer"].threshold > before["washer"].threshold
    assert home.paused == {"washer"}


def test_a_top_up_lowers_the_threshold_and_lifts_the_pause():
    home = PlannedHome(APPLIANCES, USE, 65)
    before = home.snapshot.appliances["heater"].threshold
    assert "heater" in home.paused

    home.top_up(200)

    assert home.snapshot.appliances["heater"].threshold < before
    assert not home.paused


def test_a_cheap_appliance_is_spared_the_margin_that_a_dear_one_must_leave():
    appliances = (appliance("kettle", 1), appliance("dryer", 2))
    home = PlannedHome(appliances, {"other": ERRATIC, "kettle": 0.5, "dryer": 4}, 150)

    assert home.paused == {"dryer"}
    assert shares(home) == {"kettle": 100, "dryer": 0}


def test_strict_does_not_spare_a_cheap_appliance_while_an_earlier_one_is_paused():
    appliances = (appliance("heater", 1), appliance("tv", 2))
    use = {"other": ERRATIC, "heater": 5, "tv": 0.5}

    assert PlannedHome(appliances, use, 16, 1).paused == {"heater"}
    assert PlannedHome(appliances, use, 16, 1, Strategy.STRICT).paused == {"heater", "tv"}


def test_twice_the_need_is_comfortable_even_in_an_erratic_home():
    days_of_3_and_21 = 1.5 * ERRATIC - 0.25
    home = PlannedHome((), {"other": days_of_3_and_21}, 2 * 12 * 7, 7)

    assert home.snapshot.status is Status.COMFORTABLE


def test_an_erratic_home_keeps_a_larger_margin_which_shrinks_towards_the_top_up():
    def margin(other, days):
        return PlannedHome(APPLIANCES, {**USE, "other": other}, 100, days).state.plan.margin

    assert margin(ERRATIC, 10)[0] > 5 * margin(12, 10)[0]
    assert margin(ERRATIC, 10)[0] > 2 * margin(ERRATIC, 2)[0]
    assert (np.diff(margin(ERRATIC, 10)) < 0).all()


def test_an_appliance_that_went_without_gets_a_turn():
    home = PlannedHome(APPLIANCES, USE, 69.5)
    assert "heater" in home.paused

    home.live(24)
    assert "heater" not in home.paused
    assert 0 < shares(home)["heater"] < 34
    home.live(23)
    assert 0 < home.snapshot.appliances["heater"].used_today_kwh < 4
    home.live(1)

    assert "heater" in home.paused


def test_there_is_no_turn_under_strict_or_where_use_is_not_measured():
    strict = PlannedHome(APPLIANCES, USE, 170, strategy=Strategy.STRICT)
    unmetered = PlannedHome(
        (appliance("tv"), appliance("heater", 2, source=None, daily_estimate=12)),
        {"other": 18, "tv": 1},
        69.5,
    )

    strict.live(24)
    unmetered.live(24, other=0.25)

    assert "tv" in strict.paused
    assert "heater" in unmetered.paused


@pytest.mark.parametrize("usual", [0, 0.01])
@pytest.mark.parametrize("credit", [51, 53.3, 70])
def test_a_sudden_large_draw_is_stopped_before_it_takes_what_the_fixed_loads_need(usual, credit):
    home = PlannedHome([appliance("heater")], {"other": 5, "heater": usual}, credit)
    assert not home.paused

    home.live(23, heater=3)

    assert home.paused == {"heater"}
    assert home.snapshot.status is Status.RATIONING
    assert home.snapshot.shortfall == 0


def test_a_spared_appliance_cannot_take_the_whole_margin_in_a_day():
    home = PlannedHome([appliance("heater")], {"other": ERRATIC, "heater": 0.01}, 185)

    home.live(23, heater=3)

    assert home.paused == {"heater"}
    assert home.snapshot.spent_today < 40


@every_strategy
@pytest.mark.parametrize(("credit", "allowed"), [(100, True), (65, False)])
def test_with_no_forecast_an_appliance_runs_while_better_priorities_are_covered(
    strategy, credit, allowed
):
    appliances = (appliance("washer", 1), appliance("heater", 2), appliance("dryer", 3))
    use = {"other": 5, "washer": 2, "heater": 0, "dryer": 8}

    home = PlannedHome(appliances, use, credit, strategy=strategy)

    assert home.snapshot.appliances["heater"].allowed is allowed


@pytest.mark.parametrize("seed", range(8))
def test_published_buys_today_first_when_days_cost_the_same(seed):
    heater = np.tile(12 * np.random.default_rng(seed).dirichlet(np.ones(24)), HOURS // 24)

    home = PlannedHome(APPLIANCES, {**USE, "heater": heater}, 130, strategy=Strategy.PUBLISHED)

    assert home.state.plan.shares[1, :4].tolist() == [1] * 4
    assert home.state.plan.shares[1, 7:].tolist() == [0] * 3


@every_strategy
def test_typed_estimates_are_enough(strategy):
    appliances = (
        appliance("fridge", essential=True, daily_estimate=1),
        appliance("heater", 2, daily_estimate=8),
    )

    short, ample = (PlannedHome(appliances, {}, c, strategy=strategy) for c in (50, 180))

    assert short.snapshot.status is Status.RATIONING
    assert 55 < short.snapshot.service_factor < 90
    # Nothing is known of the rest of the house, so there is no pause but no comfort either.
    assert (ample.snapshot.status, ample.snapshot.service_factor) == (Status.LEARNING, 100)


@every_strategy
@pytest.mark.parametrize("days", [1, 366])
def test_the_shortest_and_longest_horizons(strategy, days):
    short, ample = (PlannedHome(APPLIANCES, USE, c * days, days, strategy) for c in (13, 38))

    assert short.state.plan.shares.shape == (3, days)
    assert 0.3 < short.state.plan.shares[1].mean() < 7 / 12
    assert ample.snapshot.status is Status.COMFORTABLE


@every_strategy
def test_a_home_with_no_appliances_still_gets_an_outlook(strategy):
    statuses = [
        PlannedHome((), {"other": 5}, credit, strategy=strategy).snapshot.status
        for credit in (40, 100)
    ]

    assert statuses == [Status.AT_RISK, Status.COMFORTABLE]


@every_strategy
def test_free_energy_is_never_rationed(strategy):
    tariff = Tariff(price=0.0, daily_charge=Decimal("0.5"))
    home = PlannedHome(APPLIANCES, USE, 5, strategy=strategy, tariff=tariff)

    home.live(30)

    assert home.snapshot.status is Status.COMFORTABLE
    assert not home.paused


def test_the_most_appliances_are_served_in_order():
    appliances = [appliance(f"a{row}", row + 1) for row in range(MAX_APPLIANCES)]

    home = PlannedHome(appliances, {"other": 5, **{a.id: 0.2 for a in appliances}}, 255)

    served = list(shares(home).values())
    assert served == sorted(served, reverse=True)
    assert 95 < sum(served) / 100 < 102.5
