"""Hourly statistics, mended."""

from datetime import UTC, date

import numpy as np
import pytest

from custom_components.prepaid_energy.engine.days import HOUR, day_start
from custom_components.prepaid_energy.engine.history import Withheld, build_history
from custom_components.prepaid_energy.engine.series import Series, hourly
from custom_components.prepaid_energy.engine.settings import Appliance, Settings
from custom_components.prepaid_energy.engine.tariff import Tariff

GAP = np.nan
TODAY = date(2026, 2, 2)
MIDNIGHT = day_start(TODAY, UTC)


def series(kwh, first=0.0, *, counter=True):
    """Rows an hour apart. None is a missing row."""
    rows = [(first + HOUR * n, used) for n, used in enumerate(kwh) if used is not None]
    return Series(*np.array(rows, dtype=float).reshape(-1, 2).T, counter)


def mended(kwh, *, typical=False, counter=True):
    return hourly(series(kwh, counter=counter), 0.0, len(kwh), UTC, typical=typical)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([None, None], [GAP, GAP]),
        ([0.4, -900, 0.7], [0.4, GAP, 0.7]),
        ([0.4, 900, 0.7], [0.4, GAP, 0.7]),
        ([0.4, -900, 900.7, 0.5], [0.4, 0, 0.7, 0.5]),
        ([0.4, 30.5, -30, 0.5], [0.4, 0.5, 0, 0.5]),
        ([0.4, -0.1, 0.7], [0.4, 0, 0.6]),
        ([41.2, 0.4, 0.7], [GAP, 0.4, 0.7]),
        ([0.4, None, None, 1.5], [0.4, 0.5, 0.5, 0.5]),
        ([0.4, 0.4, *[None] * 19, 900], [0.4, 0.4, *[GAP] * 20]),
    ],
)
def test_counter_rows(rows, expected):
    np.testing.assert_allclose(mended(rows), expected)


def test_power_rows_carry_no_gap_and_no_export():
    np.testing.assert_allclose(mended([1, None, 2, -3], counter=False), [1, GAP, 2, 0])


def test_one_row_a_day_is_spread_over_its_day_unless_impossible():
    rows = [kwh for day in (12, 900, 6) for kwh in (day, *[None] * 23)]
    np.testing.assert_allclose(mended(rows), [0.5] * 24 + [GAP] * 24 + [0.25] * 24)


@pytest.mark.parametrize("odd", [[41.2], [*[None] * 30, 15.5]])
def test_freak_hour_or_long_gap_is_charged_but_not_forecast(odd):
    rows = [*[0.5] * 60, *odd, 0.5]
    assert np.nansum(mended(rows)) == pytest.approx(30.5 + odd[-1])
    assert np.nansum(mended(rows, typical=True)) == pytest.approx(30.5)


def usual_day(appliances, withheld=(), **hours):
    """Return each row's mean day, from hours that end at midnight."""
    grid = tuple(source for source in hours if source.startswith("grid"))
    settings = Settings(zone=UTC, tariff=Tariff(price=1.0), appliances=appliances, grid=grid)
    found = {source: series(kwh, MIDNIGHT - HOUR * len(kwh)) for source, kwh in hours.items()}
    kwh = build_history(settings, TODAY, found, withheld).kwh.reshape(len(appliances) + 1, -1)
    return [None if np.isnan(row).all() else round(24 * np.nanmean(row), 6) for row in kwh]


def test_estimate_of_an_unmetered_appliance_comes_off_everything_else():
    kettle = Appliance(id="kettle", daily_estimate=2.0)
    assert usual_day((kettle,), grid=[0.5] * 72) == [None, 10]


def test_hours_of_a_whole_month_need_no_filling():
    heater = Appliance(id="heater", source="heater")
    assert usual_day((heater,), grid=[0.5] * 700, heater=[0.125] * 700) == [3, 9]


def test_gap_in_an_appliance_is_neither_a_zero_nor_other_use():
    heater = Appliance(id="heater", source="heater")
    assert usual_day((heater,), grid=[0.5] * 96, heater=[0.25] * 48) == [6, 6]


def test_register_that_began_later_is_not_taken_for_zero_before():
    assert usual_day((), grid_day=[0.5] * 96, grid_night=[0.25] * 48) == [18]


def test_time_that_we_paused_counts_as_what_was_expected():
    heater = Appliance(id="heater", source="heater")
    pause = Withheld("heater", MIDNIGHT - 48 * HOUR, MIDNIGHT - 24 * HOUR, (0.5,) * 24)
    assert usual_day((heater,), [pause], heater=[0.5] * 24 + [0] * 24 + [0.5] * 24)[0] == 12
