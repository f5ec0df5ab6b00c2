import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.households import STEP_HOURS, STEPS_PER_DAY
from benchmarks.simulated_home import simulated_home
from demo.home import GRID_KEY, appliances_of, simulation_of
from demo.simulated_home.simulation import Simulation

DAY = 24 * 3600


def test_every_appliance_has_every_step_and_only_the_fridge_is_essential():
    home = simulated_home(3)

    assert home.demand.shape == (len(home.appliances), 3, STEPS_PER_DAY)
    assert home.other.shape == (3, STEPS_PER_DAY)
    flags = zip(home.appliances, home.essential, strict=True)
    assert [name for name, essential in flags if essential] == ["fridge"]


def test_the_seed_decides_the_home():
    home, same, another = (simulated_home(7, seed) for seed in (1, 1, 2))

    assert np.array_equal(home.demand, same.demand)
    assert np.array_equal(home.other, same.other)
    assert not np.array_equal(home.demand, another.demand)


@pytest.mark.parametrize("seed", range(5))
def test_use_is_that_of_a_small_flat(seed):
    home = simulated_home(58, seed)
    mains = home.demand.sum(axis=0) + home.other

    assert home.demand.min() >= 0
    assert home.other.min() > 0
    assert home.demand.sum(axis=(1, 2)).min() > 0
    assert 8 < mains.sum(axis=1).mean() < 11
    assert mains.max() / STEP_HOURS < 6
    night, _, _, evening = mains.reshape(58, 4, -1).sum(axis=(0, 2))
    assert evening > 4 * night


@pytest.fixture
def home():
    return simulated_home(3)


@pytest.fixture
def simulation(home, tmp_path):
    path = tmp_path / "simulation.json"
    path.write_text(json.dumps(simulation_of(home)))
    return Simulation.read(path)


def test_the_demos_meters_replay_the_home_and_then_begin_again(home, simulation):
    for day in range(7):
        kwh = simulation.drawn(simulation.start + day * DAY, simulation.start + (day + 1) * DAY)
        wanted = home.demand[:, day % 3].sum(axis=1)

        assert [kwh[name] for name in home.appliances] == pytest.approx(wanted, abs=1e-4)
        assert kwh[GRID_KEY] == pytest.approx(wanted.sum() + home.other[day % 3].sum(), abs=1e-4)


def test_the_demos_meters_move_within_a_step(home, simulation):
    kwh = simulation.drawn(simulation.start + 100, simulation.start + 190)

    assert kwh["fridge"] == pytest.approx(home.demand[0, 0, 0] / 10, abs=1e-6)


def test_a_plug_that_is_off_draws_nothing(simulation):
    day = (simulation.start, simulation.start + DAY)
    on, off = simulation.drawn(*day), simulation.drawn(*day, off=["heater"])

    assert on["heater"] > 0
    assert off == pytest.approx({**on, "heater": 0, GRID_KEY: on[GRID_KEY] - on["heater"]})


def test_columns_with_clashing_names_get_meters_of_their_own(home):
    clashing = replace(home, appliances=("tv", "TV", "grid meter", "???", "!!!"))

    assert len({GRID_KEY, *(appliance.key for appliance in appliances_of(clashing))}) == 6
