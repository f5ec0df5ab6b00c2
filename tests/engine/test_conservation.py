"""Whatever happens, in whatever order, the balance is the true credit."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC
from decimal import Decimal
from random import Random

import numpy as np
import pytest

from custom_components.prepaid_energy.engine import events as ev
from custom_components.prepaid_energy.engine.days import HOUR
from custom_components.prepaid_energy.engine.errors import RefusedError
from custom_components.prepaid_energy.engine.forecast import make_forecast
from custom_components.prepaid_energy.engine.history import (
    HISTORY_DAYS,
    build_history,
    history_start,
)
from custom_components.prepaid_energy.engine.series import Series, hourly
from custom_components.prepaid_energy.engine.settings import Appliance, Strategy
from custom_components.prepaid_energy.engine.tariff import Tariff
from tests.engine.support.counted_home import GRID, CountedHome
from tests.engine.support.shuffled_life import DAILY_CHARGE, DEBT_SHARE, Life

TARIFF = Tariff(
    price=0.5,
    daily_charge=Decimal(str(float(DAILY_CHARGE))),
    debt_share=Decimal(str(float(DEBT_SHARE))),
)
APPLIANCES = (
    Appliance(id="fridge", source="fridge", priority=2, essential=True, daily_estimate=6),
    Appliance(id="heater", source="heater", priority=1, daily_estimate=6),
)


def report(home, readings):
    for source, value in readings.items():
        home.read(value, source=source, minutes=0)
    if home.state.current_plan is None:
        history = build_history(home.settings, home.state.today, {}, ())
        home.send(ev.Forecasted(make_forecast(home.settings, history)))


def live(home, happening):
    home.skip(minutes=happening.minutes)
    if happening.kind == "stop":
        home.restart()
    report(home, happening.readings)
    if happening.kind == "top_up":
        home.top_up(happening.value)
    elif happening.kind == "undo":
        with suppress(RefusedError):
            home.send(ev.TopUpUndone())
    elif happening.kind == "type":
        home.type(happening.value)
    elif happening.kind == "price":
        home.restart(settings={"tariff": replace(TARIFF, price=happening.value)})
        report(home, happening.readings)


@pytest.mark.parametrize("seed", range(12))
def test_credit_is_conserved_and_essentials_are_never_paused(seed):
    strategy = list(Strategy)[seed % len(Strategy)]
    home = CountedHome(
        TARIFF, balance=10, start="2026-03-20", appliances=APPLIANCES, strategy=strategy
    )
    life = Life(seed, home.now, 10)
    report(home, life.readings())
    first, paused = life.readings(), set()
    for _ in range(200):
        happening = life.next()
        live(home, happening)
        paused |= home.state.rationing.pauses.keys()
        if happening.credit is not None:
            assert home.balance == pytest.approx(float(happening.credit), abs=1e-5)
            used = life.readings()["grid"] - first["grid"]
            assert sum(home.kwh_by_day()) == pytest.approx(used, abs=1e-3)
    assert paused == {"heater"}


@pytest.mark.parametrize("lag_hours", [0, 3])
@pytest.mark.parametrize("seed", range(6))
def test_each_top_up_is_counted_once_beside_a_late_sensor(seed, lag_hours):
    random = Random(seed)
    home = CountedHome(Tariff(price=0.5), balance=500, sensor_lag=lag_hours * 3600.0)
    home.sense(500)
    truth, bought, unreported_until = [500.0] * (lag_hours + 1), 0, 0
    for hour in range(400):
        kwh, paid = random.randint(1, 10) / 10, 0
        home.use(kwh, minutes=60)
        if hour >= unreported_until and random.random() < 0.05:
            paid, bought, unreported_until = random.randrange(10, 60), bought + 1, hour + 80
            amount, typed_at = paid, hour + random.choice([0, 0, lag_hours + 4, 999])
        truth.append(round(truth[-1] - kwh / 2 + paid, 2))
        if bought and hour == typed_at:
            home.top_up(amount)
        if hour % 2 == 0:
            home.send(ev.BalanceSensorRead(Decimal(str(truth[-1 - lag_hours]))))
        if random.random() < 0.05:
            home.restart()
        assert home.balance <= truth[-1] + 1e-6
        known = not bought or hour >= min(typed_at, unreported_until - 80 + lag_hours + 1)
        if known:
            assert home.balance == pytest.approx(truth[-1])
            assert len(home.top_ups_announced) == bought


@pytest.mark.parametrize("hours_a_row", [1, 24])
@pytest.mark.parametrize("seed", range(3))
def test_late_statistics_with_gaps_are_charged_once_as_they_pass_out_of_view(seed, hours_a_row):
    random = Random(seed)
    home = CountedHome(balance=5000, zone=UTC)
    home.send(ev.StatisticsRead(GRID, {}))
    rows, carried = [], 0.0
    for day in range(80):
        missing = day > 3 and random.random() < 0.25
        for hour in range(0, 24, hours_a_row):
            carried += random.uniform(0.2, 0.6) * hours_a_row
            if not missing:
                rows.append((home.now + hour * HOUR, carried))
                carried = 0.0
        home.wait(days=1)
        first = history_start(home.state.today, UTC)
        series = Series(*np.array([row for row in rows if row[0] >= first]).T)
        kwh = hourly(series, first, HISTORY_DAYS * 24, UTC, typical=False)
        hours = {int(first + n * HOUR): float(kwh[n]) for n in np.flatnonzero(~np.isnan(kwh))}
        home.send(ev.StatisticsRead(GRID, hours))
        assert home.balance == pytest.approx(5000 - sum(used for _, used in rows))
