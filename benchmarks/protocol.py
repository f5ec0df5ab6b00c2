"""The back-test's cases and scores, and the two policies that need no forecast.

A policy's decisions are `allowed`, a boolean array shaped like `Case.demand`. The
price is flat, so credit and balances are in kWh.
"""

from collections.abc import Iterable
from dataclasses import astuple, dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from custom_components.prepaid_energy.engine.afg import priority_weights

from .households import STEP_HOURS, Household, HouseholdError

HISTORY_DAYS = 28
CASE_DAYS = 30
CREDIT_SHARES = (0.7, 0.8, 0.9)


class Setting(StrEnum):
    """Whether the credit also pays for the use that no appliance accounts for."""

    APPLIANCES_ONLY = "appliances_only"
    WHOLE_HOUSE = "whole_house"


@dataclass(frozen=True, kw_only=True)
class Case:
    """One month of one home on one amount of credit."""

    household: str
    first_day: int  # index into the household's days
    credit_share: float
    credit: float
    appliances: tuple[str, ...]
    essential: tuple[bool, ...]
    weights: NDArray[np.float64]
    history: NDArray[np.float64]  # kWh, (appliances, HISTORY_DAYS, steps)
    other_history: NDArray[np.float64]  # kWh, (HISTORY_DAYS, steps)
    demand: NDArray[np.float64]  # kWh, (appliances, CASE_DAYS, steps)
    other: NDArray[np.float64]  # kWh, (CASE_DAYS, steps)


@dataclass(frozen=True)
class Score:
    """How a policy did on one case, or on average."""

    psf: float  # priority service factor, percent
    cut_off: float  # percent of cases
    dark_hours: float
    unspent: float  # percent of the credit
    longest_wait: float  # days


def cases(household: Household, setting: Setting) -> list[Case]:
    """Return every whole month that follows the first history, at each credit."""
    days = len(household.other)
    if days < HISTORY_DAYS + CASE_DAYS:
        raise HouseholdError(
            f"{household.name}: a back-test needs {HISTORY_DAYS + CASE_DAYS} complete"
            f" days ({HISTORY_DAYS} of history and {CASE_DAYS} to test); found {days}"
        )
    other = household.other * (setting == Setting.WHOLE_HOUSE)
    essential = np.array(household.essential)
    weights = priority_weights(range(1, len(essential) + 1))
    found = []
    for first in range(HISTORY_DAYS, days - CASE_DAYS + 1, CASE_DAYS):
        before = slice(first - HISTORY_DAYS, first)
        month = slice(first, first + CASE_DAYS)
        demand = household.demand[:, month]
        fixed = demand[essential].sum() + other[month].sum()
        found += [
            Case(
                household=household.name,
                first_day=first,
                credit_share=share,
                credit=float(fixed + share * demand[~essential].sum()),
                appliances=household.appliances,
                essential=household.essential,
                weights=weights,
                history=household.demand[:, before],
                other_history=other[before],
                demand=demand,
                other=other[month],
            )
            for share in CREDIT_SHARES
        ]
    return found


def balances(case: Case, allowed: NDArray[np.bool_]) -> NDArray[np.float64]:
    """Return the balance at the start of every step, and then the closing one.

    A step that starts in credit is served whole. Nothing is spent after a cut-off.
    """
    used = (case.demand * allowed).sum(axis=0) + case.other
    balance: NDArray[np.float64] = case.credit - np.concatenate(([0.0], used.cumsum()))
    return balance.clip(min=float(balance[balance <= 0].max(initial=-np.inf)))


def score(case: Case, allowed: NDArray[np.bool_]) -> Score:
    """Score a policy's decisions. Those after a cut-off make no difference."""
    balance = balances(case, allowed)
    lit = (balance[:-1] > 0).reshape(case.other.shape)
    wanted = case.demand > 0
    served = wanted & allowed & lit
    refused = (wanted & ~served).sum(axis=(1, 2))
    lost = case.weights @ (refused / np.maximum(wanted.sum(axis=(1, 2)), 1))
    return Score(
        psf=100 * (1 - float(lost)),
        cut_off=0.0 if lit.all() else 100.0,
        dark_hours=float((~lit).sum() * STEP_HOURS),
        unspent=float(100 * balance[-1] / case.credit) if balance[-1] > 0 else 0.0,
        longest_wait=_longest_run((wanted.sum(axis=2) > 0) & (served.sum(axis=2) == 0)),
    )


def average(scores_by_household: Iterable[Iterable[Score]]) -> Score:
    """Average over each household's cases, then over the households."""
    means = [np.mean([astuple(one) for one in scores], axis=0) for scores in scores_by_household]
    return Score(*np.mean(means, axis=0).tolist())


def unrationed(case: Case) -> NDArray[np.bool_]:
    """Allow everything until the credit is gone."""
    return np.ones(case.demand.shape, dtype=np.bool_)


def hindsight(case: Case) -> NDArray[np.bool_]:
    """Buy the steps of best value, knowing the whole month's demand.

    This is the knapsack relaxation of the paper's OBM, rounded down, after paying
    for essential appliances and other use.
    """
    essential = np.array(case.essential)
    budget = case.credit - case.other.sum() - case.demand[essential].sum()
    cost = case.demand * ~essential[:, None, None]
    steps = (cost > 0).sum(axis=(1, 2))
    cost_per_value = cost * (steps / case.weights)[:, None, None]
    order = cost_per_value.argsort(axis=None, kind="stable")
    # Spending the very last of the credit, even by rounding, would be a cut-off.
    affordable = cost.ravel()[order].cumsum() < budget - 1e-9 * case.credit
    allowed: NDArray[np.bool_] = cost == 0
    allowed.flat[order[affordable]] = True
    return allowed


def _longest_run(waiting: NDArray[np.bool_]) -> float:
    """Return the most days in a row that are true for any one appliance."""
    run = np.zeros(len(waiting))
    longest = 0.0
    for today in waiting.T:
        run = (run + 1) * today
        longest = max(longest, float(run.max()))
    return longest
