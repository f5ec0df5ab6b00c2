"""Scoring the forecast, on simulated homes."""

import json
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from benchmarks import accuracy, backtest
from benchmarks.households import Household, HouseholdError

FIRST = date(2025, 1, 6)


def home(kwh, dates=(), temperature=None):
    other = np.repeat(np.array(kwh, dtype=float)[:, None], 96, axis=1) / 96
    return Household("home", (), (), np.zeros((0, *other.shape)), other, dates, temperature)


def test_errors_are_a_share_of_what_was_used():
    """The last day's 10 more is all that is missed: of 80 in days, and of 80 in the one week."""
    result = accuracy.score(home([10] * 34 + [20]))

    assert (result.day, result.week) == pytest.approx((12.5, 12.5))


def test_no_forecast_sees_its_own_day_or_later():
    kwh = np.random.default_rng(0).gamma(9, size=36)
    changed = np.append(kwh[:32], [50] * 4)

    first, second = (np.array(list(accuracy.forecasts(home(each)))) for each in (kwh, changed))

    assert np.array_equal(first[:5], second[:5])
    assert not np.allclose(first[5], second[5])


def test_days_keep_their_weekdays_where_the_dates_jump():
    dates = tuple(FIRST + timedelta(days=n) for n in range(44) if n not in (9, 10, 24, 36))
    jumping = home([17 if day.weekday() == 5 else 5 for day in dates], dates)

    assert accuracy.score(jumping).day < 1
    assert accuracy.score(replace(jumping, dates=())).day > 20


def test_the_weather_is_known_ahead_only_roughly():
    celsius = np.random.default_rng(0).uniform(0, 12, 40)
    heated = home(20 - celsius, temperature=celsius)

    result = accuracy.score(heated)

    assert 2 < result.day < accuracy.score(replace(heated, temperature=None)).day / 2
    assert result == accuracy.score(heated)


@pytest.mark.parametrize(
    ("kwh", "message"), [([5] * 34, "needs 35 complete days"), ([0] * 35, "nothing was used")]
)
def test_a_home_that_cannot_be_scored_is_refused(kwh, message):
    with pytest.raises(HouseholdError, match=message):
        accuracy.score(home(kwh))


def test_the_command_prints_each_home_and_the_mean(tmp_path, capsys):
    for name, last in (("steady", 100), ("surprising", 200)):
        rows = (
            f"{FIRST + timedelta(days=day)}T{hour:02}:00,{last if day == 34 else 100},-3"
            for day in range(35)
            for hour in range(24)
        )
        (tmp_path / f"{name}.csv").write_text("\n".join(["timestamp,mains,temperature", *rows]))
    files = sorted(map(str, tmp_path.iterdir()))

    assert backtest.main(["--accuracy", "--json", *files]) == 0
    assert json.loads(capsys.readouterr().out) == {
        name: pytest.approx({"day": error, "week": error}, abs=1e-6)
        for name, error in (("steady", 0), ("surprising", 12.5), ("mean", 6.25))
    }
    assert backtest.main(["--accuracy", files[1]]) == 0
    assert capsys.readouterr().out.split()[-3:] == ["mean", "12.5", "12.5"]
    assert backtest.main(["--accuracy", files[0], files[0]]) == 1
    assert "rename the file" in capsys.readouterr().err
