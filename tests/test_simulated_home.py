import numpy as np
import pytest

from benchmarks.households import STEP_HOURS, STEPS_PER_DAY
from benchmarks.simulated_home import simulated_home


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
