"""The command line of the paper's comparison."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence

from benchmarks.households import Household

from . import dfm, report
from .comparison import Outcome, Solver, compare, paper_cases

_DFM_FORMS: dict[str, Solver] = {"reduced": dfm.solve_reduced, "printed": dfm.solve_printed}


def add_arguments(parser: ArgumentParser) -> None:
    """Add the comparison's own options. The caller adds --json."""
    group = parser.add_argument_group("with --paper")
    group.add_argument(
        "--time-limit",
        type=_whole_number,
        default=10,
        metavar="SECONDS",
        help="time for each integer program (default: %(default)s)",
    )
    group.add_argument(
        "--months",
        type=_whole_number,
        metavar="N",
        help="use only each home's first N months (default: all)",
    )
    group.add_argument(
        "--dfm",
        choices=_DFM_FORMS,
        default="reduced",
        help="solve DFM as printed, or in a far quicker form with the same optimum"
        " (default: %(default)s)",
    )


def run(households: Sequence[Household], args: Namespace) -> None:
    """Compare the models and print the result, with progress on standard error."""
    cases = [paper_cases(household, args.months) for household in households]
    total = sum(map(len, cases))
    homes: list[list[Outcome]] = []
    for home in cases:
        homes.append([])
        for case in home:
            print(
                f"[{sum(map(len, homes)) + 1}/{total}] {case.household},"
                f" from day {case.first_day + 1}, {case.credit_share:.0%} credit",
                file=sys.stderr,
            )
            homes[-1].append(compare(case, _DFM_FORMS[args.dfm], args.time_limit))
    summary = report.summarise(homes)
    print(json.dumps(summary, indent=2) if args.json else report.tables(summary))


def _whole_number(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)
