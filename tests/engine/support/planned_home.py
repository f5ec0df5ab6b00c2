"""A home with four weeks of history, lived an hour at a time under the controller."""

from dataclasses import replace
from datetime import UTC, date, timedelta
from decimal import Decimal

import numpy as np

from custom_components.prepaid_energy.engine import controller, events
from custom_components.prepaid_energy.engine.days import DAY, HOUR, day_start
from custom_components.prepaid_energy.engine.forecast import make_forecast
from custom_components.prepaid_energy.engine.history import HISTORY_DAYS, build_history
from custom_components.prepaid_energy.engine.money import exact
from custom_components.prepaid_energy.engine.report import take_snapshot
from custom_components.prepaid_energy.engine.series import Series
from custom_components.prepaid_energy.engine.settings import Appliance, Settings, Strategy
from custom_components.prepaid_energy.engine.state import withheld
from custom_components.prepaid_energy.engine.tariff import Tariff

TODAY = date(2026, 3, 2)
MIDNIGHT = day_start(TODAY, UTC)
HOURS = 24 * HISTORY_DAYS
FLAT = Tariff(price=1.0)


def appliance(name, priority=1, **options):
    return Appliance(id=name, priority=priority, **{"source": name, **options})


def series(kwh, end=MIDNIGHT):
    """Hourly rows that end at a time."""
    return Series(end - HOUR * np.arange(len(kwh), 0, -1), np.asarray(kwh, dtype=float))


class PlannedHome:
    """`use` has "other" and each appliance: kWh a day, or a history of kWh by the hour."""

    def __init__(self, appliances, use, credit, days=10, strategy=Strategy.BALANCED, tariff=FLAT):
        self.settings = Settings(
            zone=UTC, tariff=tariff, appliances=tuple(appliances), grid=("grid",), strategy=strategy
        )
        self.hours = {
            name: [kwh / 24] * HOURS if np.isscalar(kwh) else list(kwh) for name, kwh in use.items()
        }
        # The share of its use that an appliance goes on drawing in a pause.
        self.while_paused = {}
        self.usual = {name: np.mean(hours) for name, hours in self.hours.items()}
        due = TODAY + timedelta(days=days - 1)
        self.state = controller.open_wallet(self.settings, MIDNIGHT, exact(credit), due)
        # What was paused in each quarter of an hour lived.
        self.log = []
        self.replan()

    @property
    def snapshot(self):
        return take_snapshot(self.settings, self.state)

    @property
    def paused(self):
        return set(self.state.rationing.pauses)

    def send(self, event, after=0.0):
        self.state, _ = controller.step(self.settings, self.state, self.state.now + after, event)

    def replan(self, *, edited=False):
        end = -(-self.state.now // HOUR) * HOUR
        rows = {name: series(kwh, end) for name, kwh in self.hours.items()}
        if "other" in rows:
            rows["grid"] = series(np.sum(list(self.hours.values()), axis=0), end)
        history = build_history(self.settings, self.state.today, rows, withheld(self.state))
        self.send(events.Forecasted(make_forecast(self.settings, history), edited))

    def top_up(self, amount):
        self.send(events.TopUpRecorded(exact(amount)))

    def edit(self, name, **changes):
        appliances = (
            replace(a, **changes) if a.id == name else a for a in self.settings.appliances
        )
        self.settings = replace(self.settings, appliances=tuple(appliances))
        self.replan(edited=True)

    def live(self, hours, **kilowatts):
        """Use what is usual, or what is given, in all that is not paused."""
        for _ in range(round(4 * hours)):
            if self.state.now % HOUR == 0:
                for kwh in self.hours.values():
                    kwh.append(0.0)
            self.log.append(paused := self.paused)
            used = {
                name: kw / 4 * (self.while_paused.get(name, 0) if name in paused else 1)
                for name, kw in {**self.usual, **kilowatts}.items()
            }
            for name, kwh in used.items():
                self.hours[name][-1] += kwh
            used["grid"] = sum(used.values())
            metered = {s: kwh for s, kwh in used.items() if s in self.settings.measured_by}
            self.send(events.EnergyUsed(self.state.now, metered), after=HOUR / 4)
            if self.state.now % DAY == 0:
                self.replan()

    def allowed(self, name):
        """Whether an appliance was allowed, by day lived and quarter of an hour."""
        return np.reshape([name not in paused for paused in self.log], (-1, 96))


def random_home(seed, credit_for, strategies=(Strategy.BALANCED, Strategy.STRICT)):
    """An irregular home. `credit_for` maps its fixed and its whole need to its credit."""
    rng = np.random.default_rng(seed)
    appliances = [
        appliance(f"a{row}", int(rng.integers(1, 6)), essential=bool(rng.random() < 0.2))
        for row in range(rng.integers(1, 7))
    ]
    use = {}
    for name in ("other", *(a.id for a in appliances)):
        by_day = rng.gamma(rng.uniform(2, 30), size=(HISTORY_DAYS, 1))
        shape = rng.dirichlet(np.full(24, rng.uniform(0.5, 5)))
        use[name] = (10 ** rng.uniform(-1, 1) * by_day / by_day.mean() * shape).ravel()
    options = {
        "days": int(rng.integers(4, 45)),
        "strategy": strategies[seed % len(strategies)],
        "tariff": Tariff(price=rng.uniform(0.1, 3), daily_charge=Decimal("0.4") * (seed % 3)),
    }
    needs = PlannedHome(appliances, use, 0, **options).state.plan.needs
    fixed = needs.cost[needs.fixed].sum() + needs.charges.sum()
    credit = credit_for(fixed, needs.cost.sum() + needs.charges.sum())
    return PlannedHome(appliances, use, credit, **options)
