"""Whatever happens, in whatever order, the balance is the true credit."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from random import Random

import numpy as np
import pytest

from custom_components.prepaid_energy.engine import events as ev
from custom_components.prepaid_energy.engine.days import DAY, HOUR, day_of, day_start
from custom_components.prepaid_energy.engine.errors import RefusedError
from custom_components.prepaid_energy.engine.forecast import make_forecast
from custom_components.prepaid_energy.engine.history import (
    HISTORY_DAYS,
    build_history,
    history_start,
)
from custom_components.prepaid_energy.engine.meter import SwitchRead, supplier_rows
from custom_components.prepaid_energy.engine.series import Series, hourly
from custom_components.prepaid_energy.engine.settings import Appliance, Strategy
from custom_components.prepaid_energy.engine.tariff import Tariff
from tests.engine.support.counted_home import GRID, CountedHome
from tests.engine.support.shuffled_life import DAILY_CHARGE, DEBT_SHARE, ZONES, Life

TARIFF = Tariff(
    price=0.5,
    daily_charge=Decimal(str(float(DAILY_CHARGE))),
    debt_share=Decimal(str(float(DEBT_SHARE))),
)
APPLIANCES = (
    Appliance(id="fridge", source="fridge", priority=2, essential=True, daily_estimate=6),
    Appliance(id="heater", source="heater", priority=1, daily_estimate=6),
)


def report(home, life, readings):
    for source, value in readings.items():
        read = ev.CounterRead(source, value, cycle=life.last_reset(source))
        home.send(ev.SourceLost(source) if value is None else read)
    home.wait()
    if home.state.current_plan is None:
        history = build_history(home.settings, home.state.today, {}, ())
        home.send(ev.Forecasted(make_forecast(home.settings, history)))


def live(home, life, happening):
    home.skip(minutes=happening.minutes)
    if happening.kind == "stop":
        home.restart()
    report(home, life, happening.readings)
    if happening.kind == "top_up":
        home.top_up(happening.value)
    elif happening.kind == "undo":
        with suppress(RefusedError):
            home.send(ev.TopUpUndone())
    elif happening.kind == "type":
        home.type(happening.value)
    elif happening.kind == "price":
        home.restart(settings={"tariff": replace(TARIFF, price=happening.value)})
        report(home, life, happening.readings)


@pytest.mark.parametrize("seed", range(12))
def test_credit_is_conserved_and_essentials_are_never_paused(seed):
    strategy = list(Strategy)[seed % len(Strategy)]
    zone = ZONES[seed // 3 % len(ZONES)]
    home = CountedHome(
        TARIFF, zone=zone, balance=10, start="2026-03-20", appliances=APPLIANCES, strategy=strategy
    )
    life = Life(seed, home.now, 10, zone)
    report(home, life, life.readings())
    paused = set()
    for _ in range(200):
        happening = life.next()
        live(home, life, happening)
        paused |= home.state.rationing.pauses.keys()
        if happening.credit is not None:
            assert home.balance == pytest.approx(float(happening.credit), abs=1e-5)
            assert sum(home.kwh_by_day()) == pytest.approx(life.bought_wh / 1000, abs=1e-3)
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


def publish(home, rows):
    """Send a supplier's rows, by their start, as they are read from the recorder."""
    series, zone = Series(*np.array(sorted(rows.items())).T), home.settings.zone
    span = (history_start(home.state.today, zone), home.now)
    home.send(ev.StatisticsRead(GRID, supplier_rows([GRID], {GRID: series}, span, zone)[GRID]))


@pytest.mark.parametrize("zone", ZONES, ids=str)
@pytest.mark.parametrize("daily", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_unfinished_rows_and_placeholders_are_charged_once_to_their_days(seed, daily, zone):
    random = Random(seed)
    home = CountedHome(balance=5000, start="2026-03-05", zone=zone)
    home.send(ev.StatisticsRead(GRID, {}))
    start, rows, by_day = home.now, {}, {}
    for _ in range(120):
        for _ in range(random.randint(1, 40)):
            day, kwh = day_of(home.now, zone), random.uniform(0.1, 0.3)
            row = day_start(day, zone) if daily else home.now - (home.now - start) % HOUR
            rows[row], by_day[day] = rows.get(row, 0) + kwh, by_day.get(day, 0) + kwh
            home.skip(minutes=30)
        home.restart() if random.random() < 0.2 else home.wait()
        # What is yet to be published is missing, or written as zeros.
        held_back = sorted(rows)[-random.randint(1, 2 if daily else 30) :]
        if len(rows) > len(held_back) + 1 and random.random() < 0.3:
            if held_back[0] >= home.state.meters.statistics[GRID].heard_at:
                publish(home, rows | dict.fromkeys(held_back, 0.0))
                assert home.balance >= 5000 - sum(rows.values())
            continue
        publish(home, rows)
        assert home.balance == pytest.approx(5000 - sum(rows.values()))
        assert home.kwh_by_day()[: len(by_day)] == pytest.approx([*by_day.values()], abs=1e-4)
        if random.random() < 0.3:
            home.type(home.balance)


@pytest.mark.parametrize("zone", ZONES, ids=str)
@pytest.mark.parametrize("seed", range(2))
def test_yesterdays_totals_are_charged_once_to_their_days(seed, zone):
    random = Random(seed)
    home = CountedHome(balance=5000, start="2026-03-05", zone=zone)
    first, totals = home.state.today, []

    def show(kwh, days_on):
        midnight = datetime.fromtimestamp(day_start(first + timedelta(days_on), zone), zone)
        home.send(ev.CounterRead(GRID, kwh, cycle=midnight.isoformat()))

    show(9, -1)
    for day in range(40):
        totals.append(random.randint(5, 9))
        home.now = day_start(first + timedelta(day + 1), zone)
        if random.random() < 0.3:
            home.type(5000 - sum(totals))
        home.wait(hours=random.randint(1, 20))
        for kwh in random.sample([0, 1e6, totals[-1] / 2], random.randint(0, 2)):
            show(kwh, day)
            home.restart(hours=1) if random.random() < 0.3 else home.wait(minutes=20)
        show(totals[-1], day)
        assert (home.balance, home.kwh_by_day()) == (5000 - sum(totals), [*totals, 0])


@pytest.mark.parametrize("zone", ZONES, ids=str)
@pytest.mark.parametrize("seed", range(2))
def test_plugs_are_charged_for_the_time_that_they_are_on(seed, zone):
    """When off, one shows nothing, one has no value, and one keeps its last."""
    random = Random(seed)
    plugs = {"honest": ev.PowerRead("honest", 0), "vanishing": ev.SourceLost("vanishing")}
    names = [*plugs, "stale"]
    appliances = tuple(Appliance(id=name, source=name) for name in names)
    home = CountedHome(balance=5000, zone=zone, grid=(), appliances=appliances)
    kw, used = dict.fromkeys(names, 0.0), 0.0
    for _ in range(300):
        name = random.choice(names)
        kw[name] = 0.0 if kw[name] else random.uniform(0.1, 2)
        read = ev.PowerRead(name, kw[name]) if kw[name] else plugs.get(name)
        events = [SwitchRead(name, on=bool(kw[name])), *filter(None, [read])]
        for event in random.sample(events, len(events)):
            home.send(event)
        seconds = random.uniform(0.3 * HOUR, DAY / 4)
        home.wait(seconds=seconds)
        used += sum(kw.values()) * seconds / HOUR
        assert home.balance == pytest.approx(5000 - used, abs=1e-3)
