"""What real meters send, through Home Assistant's states and recorder."""

from datetime import timedelta

import pytest
from homeassistant.components.recorder.models import StatisticMeanType
from homeassistant.components.recorder.statistics import async_import_statistics
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from tests.integration.support.accounts import (
    edit,
    kwh_by_day,
    ledger,
    nest,
    open_wallet,
    plan,
    register,
    rename,
    shown,
)
from tests.integration.support.home import GRID, START, appliance
from tests.integration.support.records import SUPPLIER, forecast_a_day


async def record(home, source, unit, unit_class, column, values):
    metadata = {
        "statistic_id": source,
        "source": "recorder",
        "name": None,
        "has_sum": column == "sum",
        "mean_type": StatisticMeanType.NONE if column == "sum" else StatisticMeanType.ARITHMETIC,
        "unit_class": unit_class,
        "unit_of_measurement": unit,
    }
    rows = [
        {"start": START - timedelta(hours=len(values) - n), column: value}
        for n, value in enumerate(values)
    ]
    async_import_statistics(home.hass, metadata, rows)
    await async_wait_recording_done(home.hass)


@pytest.mark.parametrize(
    ("readings", "used"),
    [
        ([41.2, 0, 41.2, 41.5], 0.3),
        ([41.2, "unavailable", 41.2, 41.5], 0.3),
        ([41.2, "unknown", 41.2, 41.5], 0.3),
        ([41.2, "nan", "inf", 41.5], 0.3),
        ([8100.0, 8099.9, 8100.4], 0.4),
    ],
)
async def test_dropouts_and_jitter_cost_nothing(home, readings, used):
    await open_wallet(home, reading=readings[0], price=1)
    await home.read(*readings[1:])
    assert await shown(home) == 100 - used


async def test_day_goes_on_after_a_reset_at_midday(home):
    await open_wallet(home, price=1)
    await home.read(5.0, minutes=12 * 60)
    await home.read(0, 0.2, 0.6)
    assert (await shown(home), home.value("spent_today")) == (94.4, 5.6)


async def test_announced_reset_is_counted_from_zero(home):
    await home.set(GRID, 0.2, last_reset="2026-02-01T00:00:00+00:00")
    await home.add_wallet(price=1)
    await home.set(GRID, 0.5, last_reset="2026-02-02T00:00:00+00:00")
    assert await shown(home) == 99.5


async def test_spike_is_not_charged_and_pauses_nothing(home):
    heater = appliance("Heater", source=GRID, daily_estimate=4)
    await open_wallet(home, heater, reading=17.3, price=1, grid_energy=None)
    await home.read(17300, 17.5)
    assert await shown(home) == 99.8
    assert home.activity("paused") == []


async def test_pause_from_a_believable_spike_ends_with_it(home):
    heater = appliance("Heater", source=GRID, daily_estimate=4)
    await open_wallet(home, heater, reading=1.2, opening_balance=10, grid_energy=None)
    await home.read(12)
    assert not home.allowed("Heater")
    await home.read(1.3)
    assert (await shown(home), home.allowed("Heater")) == (9.95, True)


async def test_energy_is_the_same_in_any_unit(home):
    await open_wallet(home, reading=200, price=1)
    for value, unit in ((201000, "Wh"), (0.202, "MWh"), (9, "bananas"), (730.8, "MJ")):
        await home.read(value, unit=unit)
    assert await shown(home) == 97


@pytest.mark.parametrize(
    ("unit", "unit_class", "column", "values"),
    [
        ("Wh", "energy", "sum", [500 * n for n in range(72)][1:]),
        ("MWh", "energy", "sum", [0.0005 * n for n in range(72)][1:]),
        ("W", "power", "mean", [500] * 72),
    ],
)
async def test_statistics_are_the_same_in_any_unit(home, unit, unit_class, column, values):
    await record(home, GRID, unit, unit_class, column, values)
    await home.add_wallet()
    assert await forecast_a_day(home) == pytest.approx(12)


async def test_statistics_of_something_else_are_not_taken_for_energy(home):
    await record(home, GRID, "m³", "volume", "sum", list(range(72)))
    await home.add_wallet()
    assert home.state("status").state == "learning"


@pytest.mark.parametrize("glitch", [-900, 900])
async def test_impossible_hour_is_a_gap_in_the_forecast_and_the_balance(home, glitch):
    before = [0.5] * 30 + [glitch] + [0.5] * 41
    await home.import_hours(SUPPLIER, before)
    await home.add_wallet(grid_energy=[SUPPLIER])
    assert await forecast_a_day(home) == pytest.approx(12)
    await home.wait(hours=3)
    await home.import_hours(SUPPLIER, [*before, 0.4, glitch, 0.7])
    await home.wait(minutes=15)
    assert await kwh_by_day(home) == [1.1]


@pytest.mark.parametrize(("value", "unit"), [(1500, "W"), (1.5, "kW")])
async def test_power_holds_until_its_next_value(home, value, unit):
    await home.set(GRID, 0, unit)
    await home.add_wallet(price=1)
    await home.read(value, unit=unit, minutes=600)
    await home.read(0, unit=unit, minutes=120)
    assert await shown(home) == 97


async def test_nested_circuit_is_counted_once(home):
    await nest(home, fridge="circuit")
    use = {GRID: 12, "sensor.circuit": 5, "sensor.fridge": 1}
    for source, kwh in use.items():
        await home.import_days(source, [kwh] * 3)
        await home.set(source, 0)
    await home.add_wallet(appliance("Fridge", 1), appliance("Circuit", 2), price=1)
    await home.wait(hours=1)
    for source, kwh in use.items():
        await home.set(source, kwh)
    (day,) = await ledger(home, "energy")
    assert {a["name"]: a["kwh"] for a in day["appliances"]} == {"Fridge": 1, "Circuit": 4}
    assert (day["other"], day["amount"]) == (7, -12)
    assert [a["forecast_kwh"] for a in (await plan(home))["appliances"]] == [1, 4]


async def test_without_a_grid_meter_the_outer_circuit_is_what_is_paid(home):
    await nest(home, fridge="circuit")
    for source in ("sensor.circuit", "sensor.fridge"):
        await home.set(source, 0)
    await home.add_wallet(appliance("Fridge"), appliance("Circuit"), price=1, grid_energy=None)
    await home.read(1, source="sensor.fridge")
    await home.read(5, source="sensor.circuit")
    assert await shown(home) == 95


async def test_with_solar_only_the_import_is_paid_and_planned(home):
    use = {GRID: 4, "sensor.heater": 9, "sensor.export": 3}
    for source, kwh in use.items():
        await home.import_days(source, [kwh] * 3)
        await home.set(source, 0)
    await home.add_wallet(appliance("Heater"))
    await home.wait(hours=1)
    for source, kwh in use.items():
        await home.set(source, kwh)
    assert await shown(home) == 98
    assert await forecast_a_day(home) == pytest.approx(4, abs=1e-3)


async def test_both_registers_are_charged(home):
    await home.set("sensor.night", 700)
    await open_wallet(home, grid_energy=[GRID, "sensor.night"])
    await home.read(703, source="sensor.night")
    await home.read(1)
    assert await shown(home) == 98


@pytest.mark.parametrize("one_row_a_day", [False, True])
async def test_late_statistics_are_no_zeros_and_are_charged_once(home, one_row_a_day):
    def days(*totals):
        return [
            kwh
            for total in totals
            for kwh in ([total, *[None] * 23] if one_row_a_day else [total and total / 24] * 24)
        ]

    await home.import_hours(SUPPLIER, days(12, 12, None, None))
    await home.add_wallet(grid_energy=[SUPPLIER])
    assert await forecast_a_day(home) == pytest.approx(12)
    await home.wait(days=4)
    assert home.state("balance").attributes["unreported"] == 24
    assert not home.state("balance").attributes["doubtful"]
    await home.import_hours(SUPPLIER, days(12, 12, 12, 12, 12, 12, None, None))
    await home.wait(minutes=15)
    assert home.value("balance") == 88
    await home.restart()
    await home.wait(minutes=15)
    assert (home.value("balance"), await kwh_by_day(home)) == (88, [12, 12])
    await home.import_hours(SUPPLIER, days(12, 12, 12, 12, 12, 10, None, None))
    await home.wait(minutes=15)
    assert (home.value("balance"), await kwh_by_day(home)) == (89, [12, 10])


async def test_failed_feed_does_not_swell_the_forecast_but_is_charged(home):
    await home.set("sensor.car", 0)
    await open_wallet(home, appliance("Car"))
    await home.read(7, 14, 59, 66, minutes=24 * 60)
    await home.import_days(GRID, [7, 7, 45, 7])
    await home.import_days("sensor.car", [0, 0, 0, 0])
    assert await shown(home) == 100 - 66 * 0.5
    assert await forecast_a_day(home) == pytest.approx(7, abs=0.5)


async def test_renamed_meter_counts_on(home):
    register(home, GRID)
    await open_wallet(home, reading=200, price=1)
    await rename(home, GRID, "sensor.mains")
    await home.read(203, source="sensor.mains")
    assert await shown(home) == 97
    assert home.entry.data["grid_energy"] == ["sensor.mains"]
    assert "source_gone" not in home.repairs()


async def test_renamed_power_sensor_of_an_appliance_counts_on(home):
    register(home, "sensor.heater")
    await home.set("sensor.heater", 2000, "W")
    await home.add_wallet(appliance("Heater"), grid_energy=None, price=1)
    home.freezer.tick(timedelta(minutes=30))
    await rename(home, "sensor.heater", "sensor.stove")
    await home.read(0, source="sensor.stove", unit="W", minutes=30)
    assert await shown(home) == 98


async def test_replaced_meter_does_not_jump(home):
    await open_wallet(home, reading=200, price=1)
    await home.set("sensor.new_meter", 204)
    await edit(home, grid_energy=["sensor.new_meter"])
    await home.read(207, source="sensor.new_meter")
    assert await shown(home) == 97
