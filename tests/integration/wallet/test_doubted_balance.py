"""A supplier's balance sensor that shows a bad value for a long time."""

import pytest

from tests.integration.support.accounts import BALANCE, ledger, open_wallet
from tests.integration.support.home import GRID, appliance


async def sensed(home, balance, *, metered=True):
    await home.import_days(GRID, [3] * 7)
    await home.set(BALANCE, balance, "GBP")
    heater = appliance("Heater", source=None, daily_estimate=2)
    grid = [GRID] if metered else None
    await open_wallet(home, heater, balance_entity=BALANCE, opening_balance=None, grid_energy=grid)


@pytest.mark.parametrize("metered", [True, False])
@pytest.mark.parametrize("hours", [5, 30])
@pytest.mark.parametrize("bad", [[0], [0, 20], [20, 0], [-900]])
async def test_a_failed_fetch_causes_no_pause_and_no_top_up(home, bad, hours, metered):
    """P12, and one glitch inside another."""
    await sensed(home, 45, metered=metered)
    for value in bad:
        await home.read(value, source=BALANCE, unit="GBP")
    await home.wait(hours=hours)
    await home.restart()
    assert home.state("balance").attributes["doubtful"]
    await home.read(44.8, source=BALANCE, unit="GBP")
    await home.wait(minutes=1)
    assert home.value("balance") == pytest.approx(44.8, abs=0.01)
    assert not home.state("balance").attributes["doubtful"]
    assert home.activity("paused") == home.activity("topped_up") == []
    assert all(abs(line["amount"]) < 2 for line in await ledger(home, "sensor_correction"))


@pytest.mark.parametrize("metered", [True, False])
@pytest.mark.parametrize("bad", [[30], [30, 29]])
async def test_coming_back_to_our_own_count_is_no_top_up(home, bad, metered):
    """P13."""
    await sensed(home, 70, metered=metered)
    for half_days, value in enumerate((*bad, 67), 1):
        await home.read(3 * half_days, minutes=12 * 60)
        await home.set(BALANCE, value, "GBP")
    await home.wait(minutes=1)
    assert home.value("balance") == pytest.approx(67, abs=0.01)
    assert home.activity("topped_up") == await ledger(home, "top_up") == []
    assert home.state("chance").attributes["daily_use"] < 4


async def test_a_top_up_during_a_glitch_is_only_what_was_added(home):
    await sensed(home, 45)
    await home.read(0, 65, source=BALANCE, unit="GBP", minutes=120)
    assert [line["amount"] for line in await ledger(home, "top_up")] == [20]


async def test_a_typed_balance_ends_the_doubt_and_the_sensors_return_is_no_top_up(home):
    await sensed(home, 45)
    await home.read(0, source=BALANCE, unit="GBP")
    await home.act("set_balance", balance=44.9)
    assert not home.state("balance").attributes["doubtful"]
    await home.read(44.8, source=BALANCE, unit="GBP", minutes=120)
    await home.wait(minutes=1)
    assert (home.value("balance"), home.activity("topped_up")) == (44.8, [])


async def test_a_fall_that_the_sensor_counts_on_from_is_believed(home):
    await sensed(home, 45)
    await home.read(3, source=BALANCE, unit="GBP")
    assert home.allowed("Heater")
    await home.read(2.9, source=BALANCE, unit="GBP", minutes=60)
    assert not home.allowed("Heater")


async def shows(home, *values, hours=24):
    for value in values:
        await home.read(value, source=BALANCE, unit="GBP", minutes=60 * hours)
    await home.wait(minutes=1)


@pytest.mark.parametrize("values", [(450, 42), (450, 449, 42), (450, 0, 42)], ids=str)
async def test_a_spike_gives_no_comfort_and_leaves_no_top_up(home, values):
    await sensed(home, 45)
    await shows(home, values[0], hours=5)
    assert home.state("status").state == "learning"
    await shows(home, *values[1:], hours=5)
    assert (
        sum(line["amount"] for line in await ledger(home) if line["kind"] in ("top_up", "undo"))
        == 0
    )


@pytest.mark.parametrize("values", [(43, 41, 33, 37), (42, 39, 45, 33)], ids=["dip", "stale"])
async def test_a_small_glitch_in_a_home_with_no_meter(home, values):
    await sensed(home, 45, metered=False)
    await shows(home, *values, hours=12)
    assert home.state("chance").attributes["daily_use"] == pytest.approx(
        2 * (45 - values[0]), abs=0.2
    )
    assert (
        sum(line["amount"] for line in await ledger(home) if line["kind"] in ("top_up", "undo"))
        == 0
    )


@pytest.mark.parametrize(
    ("before", "receipts"), [([37], [10]), ([27, 24, 41], [10, 10]), ([], [2])]
)
async def test_use_that_nothing_counts_does_not_double_a_top_up(home, before, receipts):
    await sensed(home, 30, metered=False)
    await shows(home, *before)
    for amount in receipts:
        await home.act("top_up", amount=amount)
    true = [30, *before][-1] - 3
    await shows(home, true)
    assert home.value("balance") == pytest.approx(true, abs=0.01)
