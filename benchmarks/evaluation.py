"""Score the policies on many cases, on every core."""

import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from enum import StrEnum
from itertools import batched
from multiprocessing import get_context
from signal import SIG_IGN, SIGINT, signal

import numpy as np
from numpy.typing import NDArray

from custom_components.prepaid_energy.engine.settings import MAX_APPLIANCES, Strategy

from . import protocol
from .households import Household, HouseholdError
from .protocol import Case, Score, Setting
from .simulator import Conditions, run_controller, run_published_once

_PROGRESS_LINES = 20


class Policy(StrEnum):
    """The rows of the table."""

    UNRATIONED = "unrationed"
    PUBLISHED_ONCE = "published_once"
    PUBLISHED = "published"
    BALANCED = "balanced"
    STRICT = "strict"
    HINDSIGHT = "hindsight"


def decide(policy: Policy, case: Case, conditions: Conditions) -> NDArray[np.bool_]:
    """Return what a policy allows. The two yardsticks are the same under any conditions."""
    match policy:
        case Policy.UNRATIONED:
            return protocol.unrationed(case)
        case Policy.HINDSIGHT:
            return protocol.hindsight(case)
        case Policy.PUBLISHED_ONCE:
            return run_published_once(case, conditions)
        case _:
            return run_controller(case, Strategy(policy), conditions)


def score_policies(policies: Sequence[Policy], conditions: Conditions, case: Case) -> list[Score]:
    """Score each policy on one case."""
    return [protocol.score(case, decide(policy, case, conditions)) for policy in policies]


def cases_of(
    household: Household,
    setting: Setting,
    credit: float | None = None,
    *,
    days: int = protocol.CASE_DAYS,
    every: int | None = None,
    emergency_days: float = 0.0,
) -> list[Case]:
    """Return the protocol's cases, or each start once with `credit` times its whole use."""
    if len(household.appliances) > MAX_APPLIANCES:
        raise HouseholdError(
            f"{household.name}: a wallet has at most {MAX_APPLIANCES} appliances;"
            f" found {len(household.appliances)}"
        )
    found = protocol.cases(household, setting, days, every, emergency_days)
    if credit is None:
        return found
    return [
        replace(case, credit_share=credit, credit=credit * (case.demand.sum() + case.other.sum()))
        for case, *_ in batched(found, len(protocol.CREDIT_SHARES), strict=True)
    ]


def score_homes(
    scorer: Callable[[Case], list[Score]], homes: Sequence[Sequence[Case]], jobs: int, label: str
) -> list[list[list[Score]]]:
    """Return the scores by the scorer's candidate, then by home, then by case."""
    cases = [case for home in homes for case in home]
    if jobs == 1:
        results = _with_progress(map(scorer, cases), len(cases), label)
    else:
        # Ctrl-C reaches every process; only this one should answer it.
        pool = ProcessPoolExecutor(
            min(jobs, len(cases)), get_context("spawn"), signal, (SIGINT, SIG_IGN)
        )
        try:
            results = _with_progress(pool.map(scorer, cases), len(cases), label)
        finally:
            pool.shutdown(cancel_futures=True)
    return [
        [[next(scores) for _ in home] for home in homes]
        for scores in map(iter, zip(*results, strict=True))
    ]


def _with_progress[T](results: Iterable[T], total: int, label: str) -> list[T]:
    done: list[T] = []
    for result in results:
        done.append(result)
        line = f"{label}: {len(done)}/{total} cases"
        if sys.stderr.isatty():
            print(f"\r{line}", end="\n" * (len(done) == total), file=sys.stderr, flush=True)
        elif (total - len(done)) % (total // _PROGRESS_LINES + 1) == 0:
            print(line, file=sys.stderr, flush=True)
    return done
