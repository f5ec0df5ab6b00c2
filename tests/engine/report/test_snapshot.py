"""Figures that stand side by side must agree."""

import pytest

from tests.engine.support.planned_home import PlannedHome, appliance

APPLIANCES = [appliance("fridge", essential=True), appliance("tv", 2), appliance("heater", 3)]
USE = {"fridge": 1, "tv": 1.2, "heater": 12, "other": 4}


def test_something_is_free_today_while_an_appliance_may_run():
    home = PlannedHome(APPLIANCES, USE, credit=110)
    home.live(12, other=0.8)
    assert home.snapshot.virtual_wallet < 2.5
    assert home.snapshot.appliances["tv"].allowed
    assert home.snapshot.free_today >= 0.6 - 1e-6


def test_nothing_is_free_when_the_essentials_are_at_risk():
    snapshot = PlannedHome(APPLIANCES, USE, credit=30).snapshot
    assert (snapshot.virtual_wallet, snapshot.free_today) == (pytest.approx(5), pytest.approx(0))
