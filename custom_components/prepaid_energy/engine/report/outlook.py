"""Look ahead from now: whether the credit lasts, and what it would take."""

from dataclasses import dataclass
from datetime import timedelta
from math import ceil

import numpy as np

from ..days import DAY, HOUR, SLOTS_PER_HOUR, clock_hours, day_end, day_start
from ..plan import Plan
from ..series import Floats
from ..settings import Settings
from ..state import State
from ..steps import unreported, usable_credit

_FURTHEST_DAYS = 3660
# Finer times would only make the sensor flicker.
_TIME_STEP = 300


@dataclass(frozen=True, slots=True, eq=False)
class Outlook:
    """The expected course of the credit from now."""

    settings: Settings
    state: State
    plan: Plan
    credit: float
    hours: float

    @classmethod
    def of(cls, settings: Settings, state: State, plan: Plan) -> Outlook:
        """Look ahead from a state's time."""
        credit = usable_credit(settings, state) - sum(unreported(settings, state, plan.needs))
        return cls(settings, state, plan, credit, clock_hours(state.now, settings.zone))

    def usual(self) -> Floats:
        """Return the cost of each day and clock hour to come, with nothing paused."""
        needs = self.plan.needs
        return self._from_now(needs.hourly_cost(np.ones(len(needs.fixed))))

    def bare(self) -> Floats:
        """Return the same with everything paused that can be."""
        needs = self.plan.needs
        return self._from_now(needs.hourly_cost(needs.fixed.astype(float)))

    def planned(self) -> Floats:
        """Return the same under the plan, for its horizon."""
        needs = self.plan.needs
        return self._from_now(needs.hourly_cost(np.vstack((self.plan.shares, np.ones(needs.days)))))

    def _from_now(self, cost: Floats) -> Floats:
        """Drop the past, and put each midnight's fixed charge in a first column."""
        cost[0] *= np.clip(np.arange(1, 25) - self.hours, 0.0, 1.0)
        charges = np.full((len(cost), 1), self.settings.tariff.fixed_per_day)
        charges[0] = 0.0
        return np.hstack((charges, cost))

    def missing(self, cost: Floats, *, with_margin: bool) -> float:
        """Return what must be paid, debt's share included, to cover a course until the top-up."""
        need = float(cost[: self.plan.needs.days].sum())
        if with_margin:
            need += float(self.plan.margin[int(self.hours * SLOTS_PER_HOUR)])
        to_pay = (need - self.credit) / (1 - float(self.settings.tariff.debt_share))
        scale: int = 10**self.settings.decimals
        return max(ceil(to_pay * scale - 1e-6), 0) / scale

    def runs_out(self, cost: Floats) -> float | None:
        """Return when a course uses up the credit, or None if it never does."""
        now, zone = self.state.now, self.settings.zone
        if self.credit <= 0:
            return now // HOUR * HOUR
        spent = np.cumsum(cost)
        index = int(np.searchsorted(spent, self.credit))
        if index == len(spent):
            daily = float(cost[1:].sum(axis=1).mean())
            days = (self.credit - float(spent[-1])) / daily if daily > 0 else _FURTHEST_DAYS
            if days >= _FURTHEST_DAYS:
                return None
            at = day_start(self.state.today + timedelta(days=len(cost)), zone) + days * DAY
            return at // HOUR * HOUR
        ahead, column = divmod(index, cost.shape[1])
        day = self.state.today + timedelta(days=ahead)
        at = day_start(day, zone)
        if column:
            # Counted back from the end of the hour, which also suits the hour that we are in.
            length = min(column - self.hours, 1.0) if ahead == 0 else 1.0
            hours = column - length * float(spent[index] - self.credit) / float(cost.flat[index])
            at += hours * HOUR
            if hours > 3:
                at = day_end(day, zone) - (24 - hours) * HOUR
        return max(round(at / _TIME_STEP), now // _TIME_STEP) * float(_TIME_STEP)

    def balances(self, cost: Floats) -> list[tuple[float, float]]:
        """Return the balance now and at the end of each day of the horizon."""
        state, zone = self.state, self.settings.zone
        balance = float(state.wallet.ledger.balance)
        start = balance - (usable_credit(self.settings, state) - self.credit)
        ends = start - np.cumsum(cost[: self.plan.needs.days].sum(axis=1))
        return [
            (state.now, balance),
            *(
                (day_end(state.today + timedelta(days=ahead), zone), end)
                for ahead, end in enumerate(ends.tolist())
            ),
        ]
