"""The back-test from its command line, on simulated homes."""

import json
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from benchmarks import leave_one_out
from benchmarks.backtest import main
from benchmarks.simulated_home import simulated_home
from custom_components.prepaid_energy.engine.plan import margins


def write_home(path, days=58, seed=0, copies=1):
    """Save the fridge, the kettle and copies of the heater, by the hour."""
    home = simulated_home(days, seed)
    demand = home.demand[[0, 1] + [2] * copies]
    wh = 1000 * np.vstack((demand, [demand.sum(axis=0) + home.other]))
    hours = wh.reshape(len(wh), -1, 4).sum(axis=2).T.round()
    start = datetime(2025, 1, 1, tzinfo=UTC)
    heaters = ",".join(f"heater ${n}$" for n in range(copies))
    lines = [f"timestamp,fridge*,kettle,{heaters},mains"]
    lines += [
        ",".join([(start + timedelta(hours=hour)).isoformat(), *(f"{x:.0f}" for x in row)])
        for hour, row in enumerate(hours)
    ]
    path.write_text("\n".join(lines))
    return str(path)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return write_home(tmp_path_factory.mktemp("homes") / "flat.csv")


@pytest.fixture
def figures(capfd):
    def run(*arguments):
        assert main(["--json", "--jobs", "1", *arguments]) == 0
        return json.loads(capfd.readouterr().out)

    return run


def test_json_has_every_policy_in_both_settings(home, figures):
    result = figures(home, "--jobs", "2")

    assert list(result) == ["appliances_only", "whole_house"]
    for rows in result.values():
        assert " ".join(rows) == "unrationed published_once published balanced strict hindsight"
        assert " ".join(rows["balanced"]) == (
            "psf cut_off dark_hours unspent longest_wait served_before_17 served_after_17 refused"
        )
        assert rows["unrationed"]["cut_off"] == 100
        assert rows["balanced"]["cut_off"] == 0
        assert rows["published"]["psf"] < rows["balanced"]["psf"] < rows["hindsight"]["psf"]


def test_table_progress_and_plot(home, tmp_path, capfd):
    plot = tmp_path / "month.png"
    policies = ["--policy", "hindsight", "--policy", "unrationed"]

    assert main([home, "--jobs", "1", "--plot", str(plot), *policies]) == 0

    table, progress = capfd.readouterr()
    rows = [line.split()[:1] for line in table.splitlines()]
    assert rows[:3] == [["Appliances"], ["unrationed"], ["hindsight"]]
    assert "Whole house: 3/3 cases" in progress
    assert plot.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "option",
    [
        *("--ignore=50%", "--late", "--forecast-error=-20", "--credit=120"),
        *("--skip-days=1", "--days=7", "--every=1", "--emergency=1"),
    ],
)
def test_each_option_changes_the_figures(tmp_path, figures, option):
    arguments = (write_home(tmp_path / "flat.csv", days=59), "--policy", "published_once")

    assert figures(*arguments, option) != figures(*arguments)


def test_leave_one_out(home, tmp_path, figures, monkeypatch):
    monkeypatch.setattr(leave_one_out, "CANDIDATES", ((4.0, 2.0), (40.0, 20.0)))
    # Or the cap would hold the timid candidate to nearly the usual margin.
    monkeypatch.setattr(margins, "_LARGEST_SHARE", 2.0)
    other = write_home(tmp_path / "other.csv", seed=1)

    result = figures(home, other, "--leave-one-out", "--credit", "85")

    usual, timid = result["all_homes"].values()
    assert usual["psf"] > timid["psf"]
    assert list(result["left_out"])[:2] == ["1 flat: full 4, stake 2", "2 other: full 4, stake 2"]
    assert result["left_out"]["mean"] == pytest.approx(usual)


def test_paper_gets_the_homes(tmp_path, capfd):
    assert main([write_home(tmp_path / "short.csv", days=3), "--paper"]) == 1

    assert "short: a back-test needs 58 complete days" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "No such file"),
        (lambda path: path.mkdir(), "Is a directory"),
        (lambda path: path.write_text(""), "home.csv"),
        (lambda path: write_home(path, days=57), "found 57"),
        (lambda path: write_home(path, days=1, copies=199), "at most 200 appliances"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, capfd, make, cause):
    make(tmp_path / "home.csv")

    assert main([str(tmp_path / "home.csv")]) == 1

    printed, message = capfd.readouterr()
    assert not printed
    assert cause in message


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--ignore 101", "from 0 to 100"),
        ("--ignore nan", "from 0 to 100"),
        ("--late 20", "in steps of 15"),
        ("--forecast-error much", "'much' is not a number"),
        ("--days 0", "from 1 to 366"),
        ("--every 1.5", "in steps of 1"),
        ("--emergency=-1", "from 0 to 30"),
        ("--paper --days 7", "--days cannot be used with --paper"),
        ("--jobs 0", "from 1 to 60"),
        ("--plot month.txt", "must end in one of .png"),
        ("--plot nowhere/month.png", "folder that can be written to"),
        ("--paper --forecast-error 5", "--forecast-error cannot be used with --paper"),
        ("--leave-one-out", "at least two homes"),
    ],
)
def test_a_bad_option_is_refused_with_the_cause(home, capfd, options, cause):
    with pytest.raises(SystemExit, match="2"):
        main([home, *options.split()])

    assert cause in capfd.readouterr().err
