"""The back-test's cases and scores, and the two policies that need no forecast.

A policy's decisions are `allowed`, a boolean array shaped like `Case.demand`. The
price is flat, so credit and balances are in kWh.
"""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from custom_components.prepaid_energy.engine.afg import priority_weights

from .households import STEP_HOURS, Household, HouseholdError

HISTORY_DAYS = 28
CASE_DAYS = 30
CREDIT_SHARES = (0.7, 0.8, 0.9)
_EVENING = round(17 / STEP_HOURS)


class Setting(StrEnum):
    """Whether the credit also pays for the use that no appliance accounts for."""

    APPLIANCES_ONLY = "appliances_only"
    WHOLE_HOUSE = "whole_house"


@dataclass(frozen=True, kw_only=True)
class Case:
    """Some days of one home on one amount of credit."""

    household: str
    first_day: int  # index into the household's days
    credit_share: float
    credit: float
    emergency: float = 0.0  # what may be used below zero before a cut-off
    appliances: tuple[str, ...]
    essential: tuple[bool, ...]
    weights: NDArray[np.float64]
    history: NDArray[np.float64]  # kWh, (appliances, HISTORY_DAYS, steps)
    other_history: NDArray[np.float64]  # kWh, (HISTORY_DAYS, steps)
    demand: NDArray[np.float64]  # kWh, (appliances, days, steps)
    other: NDArray[np.float64]  # kWh, (days, steps)


@dataclass(frozen=True)
class Score:
    """How a policy did on one case, or on average."""

    psf: float  # priority service factor, percent
    cut_off: float  # percent of cases
    dark_hours: float
    unspent: float  # percent of the credit
    longest_wait: float  # days
    # Percent of the kWh that appliances which can be paused wanted.
    served_before_17: float = 100.0
    served_after_17: float = 100.0
    refused: float = 0.0  # percent of cases in which any demand was
    owed: float = 0.0  # emergency credit in use at the end, in percent of the credit
    # The kWh wanted before and from 17:00, by which a home's cases are pooled.
    wanted: tuple[float, float] = (0.0, 0.0)

    def figures(self) -> dict[str, float]:
        """Return what is reported."""
        return {name: value for name, value in asdict(self).items() if name != "wanted"}


def cases(
    household: Household,
    setting: Setting,
    days: int = CASE_DAYS,
    every: int | None = None,
    emergency_days: float = 0.0,
) -> list[Case]:
    """Return a case of `days` at each credit, starting `every` few days after the first history."""
    recorded = len(household.other)
    if recorded < HISTORY_DAYS + days:
        raise HouseholdError(
            f"{household.name}: a back-test needs {HISTORY_DAYS + days} complete"
            f" days ({HISTORY_DAYS} of history and {days} to test); found {recorded}"
        )
    if not household.appliances:
        raise HouseholdError(f"{household.name}: rationing needs a column for an appliance")
    other = household.other * (setting == Setting.WHOLE_HOUSE)
    essential = np.array(household.essential)
    weights = priority_weights(range(1, len(essential) + 1))
    found = []
    for first in range(HISTORY_DAYS, recorded - days + 1, every or days):
        before = slice(first - HISTORY_DAYS, first)
        span = slice(first, first + days)
        demand = household.demand[:, span]
        fixed = demand[essential].sum() + other[span].sum()
        mean_day = (household.demand[:, before].sum() + other[before].sum()) / HISTORY_DAYS
        found += [
            Case(
                household=household.name,
                first_day=first,
                credit_share=share,
                credit=float(fixed + share * demand[~essential].sum()),
                emergency=float(emergency_days * mean_day),
                appliances=household.appliances,
                essential=household.essential,
                weights=weights,
                history=household.demand[:, before],
                other_history=other[before],
                demand=demand,
                other=other[span],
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
    return balance.clip(min=float(balance[balance <= -case.emergency].max(initial=-np.inf)))


def score(case: Case, allowed: NDArray[np.bool_]) -> Score:
    """Score a policy's decisions. Those after a cut-off make no difference."""
    balance = balances(case, allowed)
    lit = (balance[:-1] > -case.emergency).reshape(case.other.shape)
    wanted = case.demand > 0
    served = wanted & allowed & lit
    refused = (wanted & ~served).sum(axis=(1, 2))
    lost = case.weights @ (refused / np.maximum(wanted.sum(axis=(1, 2)), 1))
    in_debt = balance[-1] < 0 < case.credit
    asked = case.demand * ~np.array(case.essential)[:, None, None]
    before, after = (float(kwh.sum()) for kwh in np.split(asked, [_EVENING], axis=2))
    early, late = (float(kwh.sum()) for kwh in np.split(asked * served, [_EVENING], axis=2))
    return Score(
        psf=100 * (1 - float(lost)),
        cut_off=0.0 if lit.all() else 100.0,
        dark_hours=float((~lit).sum() * STEP_HOURS),
        unspent=float(100 * balance[-1] / case.credit) if balance[-1] > 0 else 0.0,
        longest_wait=_longest_run((wanted.sum(axis=2) > 0) & (served.sum(axis=2) == 0)),
        served_before_17=100 * early / before if before else 100.0,
        served_after_17=100 * late / after if after else 100.0,
        refused=100.0 if refused.any() else 0.0,
        owed=100 * min(-float(balance[-1]), case.emergency) / case.credit if in_debt else 0.0,
        wanted=(before, after),
    )


def average(scores_by_household: Iterable[Iterable[Score]]) -> Score:
    """Average over each household's cases, then over the households."""
    homes = [_pool(list(scores)) for scores in scores_by_household]
    means = {name: float(np.mean([home[name] for home in homes])) for name in homes[0]}
    return Score(**means, wanted=(0.0, 0.0))


def _pool(scores: list[Score]) -> dict[str, float]:
    figures = [one.figures() for one in scores]
    pooled = {name: float(np.mean([each[name] for each in figures])) for name in figures[0]}
    wanted = np.array([one.wanted for one in scores]).T
    for name, kwh in zip(("served_before_17", "served_after_17"), wanted, strict=True):
        if kwh.any():
            pooled[name] = float(np.average([each[name] for each in figures], weights=kwh))
    return pooled


def unrationed(case: Case) -> NDArray[np.bool_]:
    """Allow everything until the credit is gone."""
    return np.ones(case.demand.shape, dtype=np.bool_)


def hindsight(case: Case) -> NDArray[np.bool_]:
    """Buy the steps of best value, knowing the whole case's demand.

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
