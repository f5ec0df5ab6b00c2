"""The paper's comparison from its command line, on a simulated home."""

import json
from argparse import ArgumentParser
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import paper
from benchmarks.paper import dfm, report
from benchmarks.paper.comparison import compare, follow_thresholds, paper_cases
from benchmarks.simulated_home import simulated_home

WHOLE = simulated_home(88)
# Four evening steps a day in whole units, to keep the programs quick to solve.
EVENING = np.s_[..., 72:88:4]
HOME = replace(WHOLE, demand=np.ceil(10 * WHOLE.demand[EVENING]), other=WHOLE.other[EVENING])


def parse(*arguments):
    parser = ArgumentParser()
    parser.add_argument("--json", action="store_true")
    paper.add_arguments(parser)
    return parser.parse_args(arguments)


def test_comparison(capfd):
    paper.run([HOME], parse("--json", "--months", "1"))

    printed, progress = capfd.readouterr()
    summary = json.loads(printed)
    assert "[3/3] simulated, from day 29, 90% credit" in progress
    assert summary["solver"]["dfm"]["worst_gap"] < 0.02
    for case in summary["cases"]:
        perfect, shuffled = case["psf"]["perfect_detailed"], case["psf"]["shuffled_detailed"]
        assert perfect["obm"] > perfect["dfm"] - 0.02  # they may tie, to the solver's gap
        assert perfect["dfm"] > perfect["afg"] - 0.02
        assert perfect["afg"] > perfect["unrationed"]
        assert all(shuffled[model] < perfect[model] for model in ("afg", "dfm", "obm"))
    assert f"{perfect['obm']:.1f} (  0%)" in report.tables(summary)


def test_credit_is_a_share_of_all_demand_essential_or_not():
    cases = paper_cases(HOME, None)

    assert len(cases) == 6
    assert cases[0].credit == pytest.approx(0.7 * HOME.demand[:, 28:58].sum())


def test_the_virtual_wallet_carries_over():
    demand = np.array([[[1.0, 0, 0], [1, 1, 1]]])

    allowed = follow_thresholds(demand, np.array([2.0, 1.0]), np.array([[0, 0.5]]))

    assert allowed[0, 1].tolist() == [True, True, False]


def test_a_model_with_no_solution_gets_no_score():
    outcomes = [compare(case, dfm.solve_printed, 0) for case in paper_cases(HOME, 1)]

    summary = report.summarise([outcomes])

    assert summary["averages"]["perfect_detailed"]["70%"]["dfm"] is None
    assert "unsolved" in report.tables(summary)
    assert "6 ran out of time, 6 with no solution" in report.tables(summary)


@pytest.mark.parametrize("option", ["--months", "--time-limit"])
def test_a_limit_of_nothing_is_refused(capsys, option):
    with pytest.raises(SystemExit):
        parse(option, "0")

    assert "'0' is not a whole number from 1" in capsys.readouterr().err
