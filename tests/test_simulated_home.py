import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.households import STEP_HOURS, STEPS_PER_DAY
from benchmarks.simulated_home import simulated_home
from custom_components.prepaid_energy.engine.codec import decode
from custom_components.prepaid_energy.engine.settings import Mode
from custom_components.prepaid_energy.wallet import Stored
from demo.configuration import write_configuration
from demo.home import GRID_KEY, Home, appliances_of, simulation_of
from demo.kinds import DAYS, KINDS
from demo.past import write_past
from demo.simulated_home.simulation import Simulation
from demo.wallet import wallet_entry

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


def lived(name, day, folder):
    """The home, and the wallet that the demo stores for it."""
    home = Home(KINDS[name], DAYS[day])
    entry = wallet_entry(home)
    write_configuration(folder, home, [entry])
    write_past(folder, home, entry, home.balance, Mode.SWITCH)
    raw = json.loads((folder / ".storage" / f"prepaid_energy.{entry['entry_id']}").read_text())
    return home, decode(Stored, raw["data"]).state.wallet.ledger


@pytest.mark.parametrize(
    ("name", "meters", "plugs", "has_power", "has_account"),
    [
        ("readings", [], [], False, False),
        ("supplier", [], [], False, True),
        ("plugs", *[["fridge", "heater", "washing_machine"]] * 2, False, False),
        ("tokens", [], ["geyser"], True, False),
    ],
)
def test_a_home_has_only_its_own_devices(name, meters, plugs, has_power, has_account):
    fittings = Home(KINDS[name]).fittings

    assert (fittings["meters"], fittings["plugs"]) == (meters, plugs)
    assert (bool(fittings["power_since"]), bool(fittings["account"])) == (has_power, has_account)


@pytest.mark.parametrize("name", KINDS)
def test_on_its_first_day_a_wallet_holds_what_the_meter_shows(name, tmp_path):
    home, ledger = lived(name, "first", tmp_path)

    # The supplier's sensor is hours late.
    slack = home.daily_spend if home.kind.balance_sensor else 0.02
    assert float(ledger.balance) == pytest.approx(home.balance, abs=slack)


@pytest.mark.parametrize("name", ["tokens", "full"])
def test_a_house_meters_past_ends_at_what_the_meter_shows(name, tmp_path):
    home, ledger = lived(name, "last", tmp_path)

    assert ledger.adds_up()
    assert float(ledger.balance) == pytest.approx(home.balance, abs=0.05)


@pytest.mark.parametrize("name", ["readings", "supplier", "plugs"])
def test_an_estimated_past_ends_within_a_days_spend_of_what_the_meter_shows(name, tmp_path):
    home, ledger = lived(name, "last", tmp_path)

    assert ledger.adds_up()
    assert float(ledger.balance) == pytest.approx(home.balance, abs=home.daily_spend)


def test_the_suppliers_balance_is_hours_late(simulation):
    noon = simulation.start + DAY / 2
    account = {"balance": 20, "at": noon, "price": 0.5, "currency": "GBP", "lag_hours": 6}
    used = simulation.drawn(noon, noon + DAY / 4)[GRID_KEY]

    assert simulation.published_balance(account, noon + DAY / 4 + 60) == 20
    assert simulation.published_balance(account, noon + DAY / 2) == round(20 - used / 2, 2)
