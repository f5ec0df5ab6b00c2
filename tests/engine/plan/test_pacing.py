"""When in the day a short ration is used, and whether what is said of that comes true."""

from dataclasses import replace
from datetime import datetime, time
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from custom_components.prepaid_energy.engine import controller, events
from custom_components.prepaid_energy.engine.days import DAY, HOUR
from custom_components.prepaid_energy.engine.money import exact
from custom_components.prepaid_energy.engine.plan import Reason
from custom_components.prepaid_energy.engine.settings import Strategy
from tests.engine.support.planned_home import (
    HOURS,
    MIDNIGHT,
    PlannedHome,
    appliance,
    random_home,
)

# For ten days the rest of the house needs 60 and the heater 240.
USE = {"other": 6, "heater": 24}
A_THIRD = 142


def hours(*spans):
    return tuple((time(start), time(end)) for start, end in spans)


def heated(credit=A_THIRD, strategy=Strategy.BALANCED, **options):
    return PlannedHome([appliance("heater", **options)], USE, credit, strategy=strategy)


def heater(home):
    return home.snapshot.appliances["heater"]


def switch_offs(allowed):
    """By day."""
    steps = allowed.ravel()
    return (np.append(True, steps[:-1]) & ~steps).reshape(allowed.shape).sum(axis=1)


def hours_on(allowed, start=0, end=24):
    return allowed[:, 4 * start : 4 * end].sum(axis=1) / 4


def test_the_evening_gets_its_part_of_a_short_ration():
    """L1."""
    home = heated()

    home.live(10 * 24)

    allowed = home.allowed("heater")
    for start, end in ((0, 7), (7, 17), (17, 24)):
        assert hours_on(allowed, start, end) == pytest.approx((end - start) / 3, abs=0.7)
    assert switch_offs(allowed).max() == 3
    assert 0 < home.snapshot.balance < 2


def test_parts_get_their_share_of_the_usual_use_and_not_of_the_clock():
    evenings = np.tile([0.0] * 18 + [2.0] * 6, HOURS // 24)
    home = PlannedHome([appliance("heater")], {"other": 6, "heater": evenings}, 122)

    home.live(18, heater=0)
    home.live(6, heater=2)

    assert hours_on(home.allowed("heater"), 18) == pytest.approx(3, abs=0.3)


@pytest.mark.parametrize("source", ["heater", None])
@pytest.mark.parametrize(
    "spans", [[(18, 22)], [(22, 4)], [(6, 8), (18, 22)], [(0, 2), (23, 0)], [(20, 23), (21, 1)]]
)
def test_preferred_hours_are_served_in_full_before_any_other(spans, source):
    home = heated(preferred_hours=hours(*spans), source=source, daily_estimate=24)

    home.live(9 * 24)

    allowed = home.allowed("heater")
    for start, end in spans:
        assert allowed[:, np.arange(4 * start, 4 * (start + (end - start) % 24)) % 96].all()
    assert hours_on(allowed) == pytest.approx(8, abs=0.6)
    assert switch_offs(allowed).max() <= 3


def test_a_ration_too_short_for_the_preferred_hours_goes_nowhere_else():
    home = heated(102, preferred_hours=hours((22, 6)))
    assert np.array(heater(home).runs) == pytest.approx(
        MIDNIGHT + HOUR * np.array([[0, 2], [22, 24]]), abs=HOUR / 4
    )

    home.live(9 * 24)

    allowed = home.allowed("heater")
    assert not allowed[:, 4 * 6 : 4 * 22].any()
    assert hours_on(allowed) == pytest.approx(4, abs=0.6)


def test_preferred_hours_restrict_nothing_when_the_credit_is_enough():
    home = heated(400, preferred_hours=hours((18, 22)))

    home.live(24)

    assert home.allowed("heater").all()
    assert (heater(home).runs, heater(home).hours_left) == ((), None)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_the_hours_and_however_often_a_balance_is_typed_three_switch_offs_a_day(seed):
    rng = np.random.default_rng(seed)
    spans = rng.integers(24, size=(seed % 6, 2)).tolist()
    home = heated(rng.uniform(80, 280), preferred_hours=hours(*spans))

    for _ in range(3 * 24):
        home.live(1)
        home.send(events.BalanceTyped(exact(round(home.snapshot.balance + rng.uniform(0, 0.4), 2))))

    assert switch_offs(home.allowed("heater")).max() <= 3
    assert hours_on(home.allowed("heater")).min() > 1


def test_top_ups_and_boosts_in_the_morning_leave_the_evening_its_run():
    home = heated()
    home.live(3)
    home.send(events.Exempted("heater", HOUR / 4, Reason.BOOSTED))
    home.live(1)
    home.top_up(30)
    assert not home.paused

    home.live(20)

    assert hours_on(home.allowed("heater"), 17) > 2.5


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"preferred_hours": hours((18, 22))},
        {"credit": 82, "preferred_hours": hours((18, 22))},
        {"source": None, "daily_estimate": 24},
        {"credit": 60.5, "strategy": Strategy.STRICT},
        {"strategy": Strategy.PUBLISHED},
    ],
)
def test_a_pause_ends_when_it_says(options):
    home, promised = heated(**options), []
    for _ in range(10 * 96):
        if home.paused and (not home.log or not home.log[-1]):
            promised.append((len(home.log), heater(home).until))
        home.live(0.25)

    allowed = np.append(home.allowed("heater"), True)
    assert promised
    for step, until in promised:
        assert until == MIDNIGHT + (step + allowed[step:].argmax()) * HOUR / 4


def test_a_pause_with_no_money_behind_it_lasts_until_the_top_up():
    home = heated(50)

    assert heater(home).until == home.snapshot.plan_ends
    assert (heater(home).runs, heater(home).hours_left) == ((), 0)


def test_a_pause_that_a_turn_will_end_says_so():
    use = {**USE, "tv": 2}
    home = PlannedHome([appliance("heater"), appliance("tv")], use, 80)
    assert heater(home).until == MIDNIGHT + DAY

    home.live(24)

    assert "heater" not in home.paused


def test_the_runs_and_hours_foretold_at_midnight_come_true():
    home = heated()
    foretold = heater(home)

    home.live(24)

    edges = np.flatnonzero(np.diff(home.allowed("heater")[0], prepend=False, append=False))
    assert np.ravel(foretold.runs).tolist() == (MIDNIGHT + edges * HOUR / 4).tolist()
    assert foretold.hours_left == pytest.approx(hours_on(home.allowed("heater"))[0], abs=0.3)


def test_each_appliance_is_told_what_it_can_still_do():
    a_wash_a_day = np.tile([0.0] * 9 + [1.0] * 2 + [0.0] * 13, HOURS // 24)
    appliances = [appliance("tv"), appliance("washer", 2), appliance("heater", 3)]
    home = PlannedHome(appliances, {**USE, "tv": 1, "washer": a_wash_a_day}, 140)
    home.live(20, washer=0)

    tv, washer, heater = home.snapshot.appliances.values()

    assert (tv.hours_left, tv.uses_left, tv.runs) == (None, None, ())
    assert (washer.hours_left, washer.runs) == (None, ())
    assert (heater.allowed, heater.hours_left, heater.uses_left) == (False, 0, None)


def test_a_short_ration_is_counted_in_whole_uses():
    four_loads_a_day = np.tile([0.0] * 4 + [1.0] * 2, HOURS // 6)
    home = PlannedHome([appliance("washer")], {"other": 6, "washer": four_loads_a_day}, 112)

    washer = home.snapshot.appliances["washer"]

    assert (washer.cycle_cost, washer.uses_left) == (pytest.approx(2, abs=0.02), 2)
    assert washer.hours_left == pytest.approx(5.3, abs=0.3)


@pytest.mark.parametrize("draws", [1, 0.5])
def test_beside_a_house_meter_an_unmetered_appliance_gets_its_share_of_the_hours(draws):
    """H9. The house meter cannot tell whether it is running, so the clock decides."""
    home = heated(149, source=None, daily_estimate=24)
    before = heater(home)
    assert (before.metered, before.planned_share) == (False, pytest.approx(35, abs=1))

    home.live(24, heater=draws)

    assert hours_on(home.allowed("heater")) == pytest.approx(0.35 * 24, abs=0.3)
    assert before.hours_left == hours_on(home.allowed("heater"))


def test_under_published_an_unmetered_appliance_gets_the_papers_enable_duration():
    heater = appliance("heater", source=None, daily_estimate=24)
    home = PlannedHome([heater], USE, 6 + 0.35 * 24, 1, Strategy.PUBLISHED)

    home.live(24)

    assert hours_on(home.allowed("heater"), 0, 9) == hours_on(home.allowed("heater")) == 8.5


def test_an_unmetered_appliance_that_draws_more_than_was_thought_cannot_darken_the_house():
    home = heated(149, source=None, daily_estimate=24)

    home.live(10 * 24, heater=2)

    assert home.snapshot.balance > 0


@pytest.mark.parametrize(("month", "day"), [(3, 29), (10, 25)])
def test_reviews_keep_to_the_wall_clock_when_it_changes(month, day):
    zone = ZoneInfo("Europe/London")
    home = heated(preferred_hours=hours((18, 22)), credit=82)
    forecast, midnight = home.state.forecast, datetime(2026, month, day, tzinfo=zone)
    home.settings = replace(home.settings, zone=zone)
    due = midnight.date() + (home.state.wallet.due.day - home.state.today)
    home.state = controller.open_wallet(home.settings, midnight.timestamp(), exact(82), due)
    home.send(events.Forecasted(replace(forecast, day=midnight.date())))
    evening = midnight.replace(hour=18).timestamp()

    while home.state.now < evening:
        assert heater(home).until == evening
        home.send(events.EnergyUsed(home.state.now, {"grid": 0.125}), after=HOUR / 2)

    assert not home.paused


@pytest.mark.parametrize("seed", range(16))
def test_what_is_foretold_lies_ahead_and_in_order(seed):
    home = random_home(seed, lambda fixed, whole: (fixed + whole) / 2, tuple(Strategy))

    for _ in range(9):
        snapshot = home.snapshot
        for each in snapshot.appliances.values():
            times = [snapshot.now, *np.ravel(each.runs), (snapshot.now // DAY + 1) * DAY]
            assert times == sorted(times)
            assert 0 <= (each.hours_left or 0) * HOUR <= times[-1] - times[0] + 1e-6
            assert each.allowed or snapshot.now < each.until <= snapshot.plan_ends
        home.live(4.75)
