"""Ten or more days lived under the controller, with a heater that wants more than there is."""

import numpy as np

from tests.engine.support.planned_home import PlannedHome, appliance


def test_a_home_back_from_two_weeks_away_is_never_dark():
    """L2: the house needs 48 of 64, and the heater wants 40."""
    use = {
        "other": np.repeat([4.8] * 14 + [1.0] * 14, 24) / 24,
        "heater": np.repeat([4.0] * 14 + [0.0] * 14, 24) / 24,
    }
    home = PlannedHome([appliance("heater")], use, 64)
    assert home.snapshot.status == "rationing"

    home.live(240, other=0.2, heater=4 / 24)

    assert 0 < home.state.wallet.ledger.balance < 6


def test_a_car_that_charges_twice_before_the_top_up_never_darkens_the_home():
    """L3: the house needs 62.4 of 100, the unlisted car 24 more, and the heater wants 52."""
    week = np.full((7, 24), 0.2)
    week[5, 18:22] += 3
    home = PlannedHome(
        [appliance("heater")], {"other": np.tile(week.ravel(), 4), "heater": 4}, 100, days=13
    )

    for kilowatts in np.resize(week, 13 * 24).tolist():
        home.live(1, other=kilowatts)

    assert 0 < home.state.wallet.ledger.balance < 6
