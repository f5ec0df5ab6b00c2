"""An appliance that is turned down for a pause goes on using some of its energy."""

import pytest

from custom_components.prepaid_energy.engine.settings import Strategy
from tests.engine.support.planned_home import PlannedHome, appliance


def turned_down(credit, still_draws, strategy=Strategy.BALANCED):
    """For ten days the rest of the house needs 60 and the heater 240."""
    heater = appliance("heater", pause_temperature=16)
    home = PlannedHome([heater], {"other": 6, "heater": 24}, credit, strategy=strategy)
    home.while_paused["heater"] = still_draws
    return home


@pytest.mark.parametrize("strategy", Strategy)
def test_what_it_will_still_use_is_set_aside_before_its_share(strategy):
    plan = turned_down(260, 2 / 3, strategy).state.plan

    # 160 is assumed to go on, which leaves 40 for the 80 that a pause saves.
    assert plan.shares.mean() == pytest.approx((40 - plan.margin[0]) / 80, abs=0.02)
    assert (plan.paid_shares * plan.needs.cost).sum() == pytest.approx(260 - plan.margin[0], abs=2)


@pytest.mark.parametrize(
    ("credit", "still_draws", "strategy"),
    [
        (150, 0.1, Strategy.BALANCED),
        (220, 0.4, Strategy.BALANCED),
        (275, 0.8, Strategy.BALANCED),
        (220, 0.4, Strategy.PUBLISHED),
    ],
)
def test_its_pauses_show_what_it_really_uses_and_the_credit_lasts(credit, still_draws, strategy):
    home = turned_down(credit, still_draws, strategy)

    home.live(9 * 24)
    assert home.state.plan.unavoidable[0] == pytest.approx(still_draws, abs=0.05)
    home.live(23)

    assert 0 < home.snapshot.balance < 8


def test_every_day_gets_warmth_and_not_only_the_first():
    home = turned_down(220, 0.4)

    home.live(10 * 24)

    assert home.allowed("heater")[2:].mean(axis=1) == pytest.approx(0.47, abs=0.1)
