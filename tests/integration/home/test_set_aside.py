"""A source that other evidence contradicts is set aside, estimated, named, and believed again."""

from itertools import cycle, islice

import pytest

from tests.integration.support.accounts import edit, ledger, open_wallet, shown
from tests.integration.support.home import GRID, appliance

HEATER, SWITCH = "sensor.heater", "switch.heater"


async def plug_only(home, value, unit, **data):
    """A home whose only meter is a heater's plug, at 1 a kWh."""
    await home.import_days(HEATER, [6] * 3)
    await home.set(SWITCH, "on", None)
    await home.set(HEATER, value, unit)
    heater = appliance("Heater", switch_entity=SWITCH)
    await home.add_wallet(heater, grid_energy=None, price=1, **data)


async def total(home, kind):
    return -sum(entry["amount"] for entry in await ledger(home, kind))


async def test_power_that_stays_after_its_switch_is_off_is_not_charged(home):
    """M14."""
    await plug_only(home, 1500, "W")
    await home.wait(hours=2)
    await home.set(SWITCH, "off", None)
    await home.read(1498, source=HEATER, unit="W", minutes=1)
    await home.wait(hours=6)
    await home.restart()
    await home.read("unavailable", 1498, source=HEATER, unit="W", minutes=60)
    assert (await shown(home), home.repairs()) == (97, ["source_runs_while_off"])
    await home.set(SWITCH, "on", None)
    await home.wait(hours=1)
    assert (home.value("balance"), home.repairs()) == (95.502, [])


async def test_power_that_moves_on_outweighs_a_switch_that_says_off(home):
    await plug_only(home, 1500, "W")
    await home.set(SWITCH, "off", None)
    await home.read(2000, source=HEATER, unit="W", minutes=60)
    await home.wait(hours=1)
    assert (home.value("balance"), home.repairs()) == (98, [])


async def test_switch_that_is_no_longer_chosen_has_no_say(home):
    await plug_only(home, 1000, "W")
    await home.set(SWITCH, "off", None)
    heater = home.subentry("Heater")
    data = {key: value for key, value in heater.data.items() if key != "switch_entity"}
    home.hass.config_entries.async_update_subentry(home.entry, heater, data=data)
    await home.settle()
    await home.wait(hours=1)
    assert home.value("balance") == 99


@pytest.mark.parametrize(
    ("readings", "used", "repairs"),
    [
        pytest.param([10.5, 11, 11.5, 12, 12.5], 0, ["source_runs_while_off"], id="stale power"),
        pytest.param([10.5, 10.6, 11.3, 11.5, 12.5], 2.5, [], id="real use"),
        pytest.param([10.5], 0.5, [], id="late report"),
    ],
)
async def test_counter_that_goes_on_after_its_switch_is_off(home, readings, used, repairs):
    await plug_only(home, 10, "kWh")
    await home.set(SWITCH, "off", None)
    await home.read(*readings, source=HEATER, minutes=20)
    assert (await shown(home), home.repairs()) == (100 - used, repairs)


WRONG = {
    "negative": ("W", [-400, -650, -500], "source_counts_nothing"),
    "zero": ("W", [0], "source_counts_nothing"),
    "kW called W": ("W", [0.4, 0.6], "source_counts_nothing"),
    "W called kW": ("kW", [400, 650], "source_counts_nothing"),
    "backwards": ("kWh", [900 - n / 2 for n in range(30)], "source_counts_nothing"),
    "negative total": ("kWh", [-n / 2 for n in range(1, 30)], "source_counts_nothing"),
    "kWh called Wh": ("Wh", [900 + n / 2 for n in range(30)], "source_counts_nothing"),
    "increments": ("kWh", [0.5, 0.3, 0.6, 0.4, 0.7, 0.5, 0.45], "source_not_a_total"),
}


@pytest.mark.parametrize("kind", WRONG)
async def test_house_meter_that_cannot_be_right_leaves_the_home_unmetered(home, kind):
    """M20."""
    unit, values, repair = WRONG[kind]
    await home.import_days(GRID, [12] * 4)
    await home.set(GRID, values[0], unit)
    await home.add_wallet(price=1)
    await home.read(*islice(cycle(values), 1, 24), unit=unit, minutes=60)
    assert (home.repairs(), home.state("status").state != "comfortable") == ([repair], True)
    before, measured = home.value("balance"), await total(home, "energy")
    await home.read(*islice(cycle(values), 24, 28), unit=unit, minutes=60)
    assert before - await shown(home) == pytest.approx(2, abs=0.1)
    assert await total(home, "energy") == measured


async def test_plugs_are_paid_while_the_house_meter_is_set_aside_and_it_is_believed_again(home):
    await home.import_days(GRID, [12] * 4)
    await home.import_days(HEATER, [6] * 4)
    await home.set(HEATER, 0)
    await home.set(GRID, -500, "W")
    await home.add_wallet(appliance("Heater"), price=1)
    await home.wait(hours=20)
    assert await total(home, "estimated") == pytest.approx(10, abs=0.1)
    await home.read(1, source=HEATER, minutes=60)
    assert await total(home, "energy") == 1
    await home.set(GRID, 500, "W")
    before = await shown(home)
    await home.read(1.2, source=HEATER, minutes=119)
    assert (before - await shown(home), home.repairs()) == (pytest.approx(1, abs=0.01), [])


async def test_export_all_day_is_no_fault(home):
    await home.import_days(GRID, [4] * 4)
    await home.set(GRID, 500, "W")
    await home.set(HEATER, 0, "W")
    await home.import_days(HEATER, [8] * 4)
    await home.add_wallet(appliance("Heater"), price=1)
    for _ in range(2):
        await home.read(-900, unit="W", minutes=4 * 60)
        await home.set(HEATER, 2000, "W")
        await home.read(-800, -1200, -300, 500, unit="W", minutes=4 * 60)
        await home.set(HEATER, 0, "W")
        assert home.repairs() == []
        await home.wait(hours=4)
    assert home.value("balance") == 92


async def test_frozen_house_counter_is_late_and_its_catching_up_is_dated(home):
    await home.import_days(GRID, [12] * 4)
    await open_wallet(home, price=1)
    await home.read(*(n for n in range(1, 13)), minutes=120)
    await home.wait(minutes=5)
    await home.wait(days=2)
    assert home.state("balance").attributes["unreported"] == pytest.approx(24, abs=0.1)
    assert home.repairs() == ["source_silent"]
    await home.act("set_balance", balance=82)
    await home.read(19, minutes=8 * 60)
    assert (await shown(home), home.repairs()) == (pytest.approx(81, abs=0.02), [])


async def test_house_meter_that_never_had_a_value_is_estimated(home):
    await home.import_days(GRID, [12] * 4)
    await open_wallet(home, reading="unavailable", price=1)
    await home.wait(hours=12)
    assert (home.value("balance"), home.repairs()) == (94, ["source_silent"])


async def test_plug_that_shows_more_than_the_house(home):
    for source, kwh in ((GRID, 12), (HEATER, 6)):
        await home.import_days(source, [kwh] * 3)
    await home.set(HEATER, 1500, "W")
    await open_wallet(home, appliance("Heater"), price=1)
    await home.read(0.3, 0.6, 0.9, 1.2, 1.5, minutes=60)
    assert (await shown(home), home.repairs()) == (98.5, ["source_above_house"])
    await home.set(HEATER, 100, "W")
    await home.read(1.8, 2.1, minutes=60)
    assert (await shown(home), home.repairs()) == (97.9, [])


@pytest.mark.parametrize("watts", [50, 5000])
async def test_house_meter_that_the_balance_keeps_contradicting(home, watts):
    await home.import_days(GRID, [12] * 4)
    await home.set(GRID, watts, "W")
    await home.add_wallet(price=1, opening_balance=500)
    await home.wait(minutes=1)
    for day in (1, 2, 3):
        assert home.repairs() == []
        await home.wait(hours=23, minutes=59)
        await home.act("set_balance", balance=500 - 12 * day)
        await home.wait(minutes=1)
    await home.wait(minutes=5)
    assert home.repairs() == ["source_against_balance"]
    await home.set(GRID, 500, "W")
    await home.wait(hours=12)
    assert home.value("balance") == pytest.approx(458, abs=1)
    await home.act("set_balance", balance=458)
    await home.wait(minutes=1)
    assert "source_against_balance" not in home.repairs()


@pytest.mark.parametrize(
    ("essential", "repair", "estimated"),
    [(True, "source_counts_nothing", 2), (False, "source_silent", 0)],
)
async def test_plug_that_never_rested_and_now_shows_nothing(home, essential, repair, estimated):
    await home.import_days(HEATER, [1] * 14)
    await home.set(HEATER, 0)
    await home.add_wallet(appliance("Heater", essential=essential), grid_energy=None, price=1)
    await home.read(*(n / 12 for n in range(1, 14)), source=HEATER, minutes=120)
    await home.wait(minutes=5)
    await home.wait(hours=25)
    await home.wait(hours=23)
    assert home.repairs() == [repair]
    assert await total(home, "estimated") == pytest.approx(estimated, abs=0.1)


@pytest.mark.parametrize(("switch", "repairs"), [("on", ["source_silent"]), ("off", [])])
async def test_only_meter_of_a_home_is_still_for_two_days(home, switch, repairs):
    await plug_only(home, 10, "kWh")
    await home.set(SWITCH, switch, None)
    await home.wait(days=1)
    assert home.repairs() == []
    await home.wait(days=1)
    assert home.repairs() == repairs


@pytest.mark.parametrize(("idle", "estimated"), [(0, 2), ("unavailable", 0)])
async def test_lost_plug_is_estimated_unless_it_is_lost_whenever_it_is_off(home, idle, estimated):
    await plug_only(home, 1000, "W")
    await home.read(idle, 1000, source=HEATER, unit="W", minutes=90)
    await home.read("unavailable", source=HEATER, unit="W", minutes=90)
    await home.wait(hours=8)
    assert await shown(home) == pytest.approx(97 - estimated, abs=0.02)
    await home.wait(days=1)
    assert home.repairs() == (["source_silent"] if estimated else [])


async def test_choosing_another_meter_ends_the_matter(home):
    await home.import_days("sensor.mains", [12])
    await home.set(GRID, -500, "W")
    await home.add_wallet(price=1)
    await home.wait(hours=21)
    await home.set("sensor.mains", 7)
    await edit(home, grid_energy=["sensor.mains"])
    assert home.repairs() == []


@pytest.mark.parametrize(("wavering", "balance"), [([400, 600], 87), ([0, 500], 60.5)])
async def test_power_that_always_wavered_and_now_is_stuck(home, wavering, balance):
    await home.import_days(GRID, [12] * 4)
    await home.set(GRID, 500, "W")
    await home.add_wallet(price=1)
    await home.read(*wavering * 6, 500, 3000, unit="W", minutes=60)
    await home.wait(minutes=5)
    await home.wait(hours=12)
    stuck = all(wavering)
    assert home.value("balance") == pytest.approx(balance - 0.25, abs=0.5)
    assert home.repairs() == ["source_stuck"] * stuck
    await home.read(450, unit="W")
    await home.wait(minutes=1)
    assert home.repairs() == []


async def test_frozen_house_counter_that_never_catches_up_is_estimated(home):
    await home.import_days(GRID, [12] * 4)
    await open_wallet(home, price=1)
    await home.read(*range(1, 13), minutes=120)
    await home.wait(minutes=5)
    await home.read(12.01, minutes=48 * 60)
    assert await shown(home) == pytest.approx(64, abs=0.1)


async def test_estimate_for_a_set_aside_meter_is_charged_once_though_the_credit_runs_out(home):
    await home.import_days(GRID, [12] * 4)
    await home.set(GRID, -500, "W")
    await home.add_wallet(price=1, opening_balance=11)
    for hours in (20, 4, 4):
        await home.wait(hours=hours)
    await home.act("top_up", amount=20)
    await home.wait(hours=2)
    assert home.value("balance") == pytest.approx(16, abs=0.1)


async def test_meter_at_zero_while_the_credit_is_out_is_not_estimated(home):
    await home.import_days(GRID, [12] * 4)
    await home.set(GRID, 0, "W")
    await home.add_wallet(price=1, opening_balance=0)
    await home.wait(hours=30)
    await home.act("top_up", amount=20)
    await home.read(500, unit="W", minutes=5)
    assert await shown(home) == pytest.approx(20, abs=0.1)


@pytest.mark.parametrize("still", ["phase", "fridge", "daily plug"])
async def test_one_meter_is_still_for_two_days_while_the_others_count(home, still):
    for source in (GRID, HEATER):
        await home.import_days(source, [6] * 14)
    await home.set(HEATER, -100 if still == "phase" else 0, "W")
    await home.set(GRID, 250, "W")
    appliances, grid = {
        "phase": ([], [GRID, HEATER]),
        "fridge": ([appliance("Heater", essential=True)], [GRID]),
        "daily plug": ([appliance("Heater"), appliance("Other", source=GRID)], None),
    }[still]
    await home.add_wallet(*appliances, grid_energy=grid, opening_balance=500)
    for _ in range(4):
        assert home.repairs() == []
        await home.wait(hours=12)
    assert home.repairs() == ["source_silent"]


async def test_top_ups_that_were_never_recorded_do_not_discredit_the_meter(home):
    await home.import_days(GRID, [12] * 4)
    await home.set(GRID, 500, "W")
    await home.add_wallet(price=1)
    for balance in (100, 98, 97.8, 96, 97, 95, 94):
        await home.wait(hours=23)
        await home.act("set_balance", balance=balance)
        await home.wait(minutes=5)
        assert "source_against_balance" not in home.repairs()


@pytest.mark.parametrize("stopped", [False, True])
async def test_estimate_for_a_lost_power_sensor_ends_when_it_is_back(home, stopped):
    await home.import_days(GRID, [12] * 4)
    await home.set(GRID, 500, "W")
    await home.add_wallet(price=1)
    if stopped:
        await home.stop()
    await home.read("unavailable", unit="W", minutes=120)
    if stopped:
        await home.start()
    await home.read(1000, unit="W", minutes=120)
    await home.wait(hours=2)
    assert home.value("balance") == pytest.approx(96)


async def test_house_counter_frozen_from_the_start_is_late_by_its_history(home):
    await home.import_days(GRID, [12] * 4)
    await open_wallet(home, price=1)
    for _ in range(26):
        await home.wait(hours=1)
    assert home.state("balance").attributes["unreported"] == pytest.approx(13)
