"""Random lives of homes with no live meter."""

from decimal import Decimal
from random import Random

import pytest

from custom_components.prepaid_energy.engine import events as ev
from custom_components.prepaid_energy.engine.errors import RefusedError
from custom_components.prepaid_energy.engine.forecast import make_forecast
from custom_components.prepaid_energy.engine.history import build_history
from custom_components.prepaid_energy.engine.report import Status, take_snapshot
from custom_components.prepaid_energy.engine.settings import Appliance, Mode
from custom_components.prepaid_energy.engine.tariff import Tariff
from tests.engine.support.counted_home import CountedHome


def plan(home):
    history = build_history(home.settings, home.state.today, {}, ())
    home.send(ev.Forecasted(make_forecast(home.settings, history)))


def unmetered_home(random):
    price = random.choice([0.25, 1.0, 3.4])
    daily = price * random.uniform(3, 20)
    tariff = Tariff(price=price, daily_charge=Decimal(random.choice(["0", "0.55"])))
    geyser = Appliance(id="geyser", daily_estimate=random.uniform(1, 8))
    home = CountedHome(
        tariff,
        balance=round(daily * random.uniform(4, 25), 2),
        grid=(),
        appliances=(geyser,) if random.random() < 0.5 else (),
        weekly_spend=random.choice([None, 7 * daily * random.uniform(0.5, 2)]),
    )
    home.send(ev.ModeSet(Mode.OFF))
    plan(home)
    return home, daily


def wait(home, **duration):
    home.wait(**duration)
    if home.state.current_plan is None:
        plan(home)


@pytest.mark.parametrize("seed", range(40))
def test_time_alone_brings_no_good_news(seed):
    random = Random(seed)
    home, daily = unmetered_home(random)
    true = home.balance
    for _ in range(random.randrange(3)):
        hours = random.uniform(10, 50)
        wait(home, hours=hours)
        true -= daily * hours / 24 * random.uniform(0.7, 1.3)
        home.type(round(true, 2))
    before = take_snapshot(home.settings, home.state)
    while True:
        wait(home, minutes=random.choice([1, 7, 45, 200, 900]))
        now = take_snapshot(home.settings, home.state)
        if now.today >= now.next_top_up:
            break
        assert home.balance <= before.balance + 1e-6
        if before.runs_out is not None:
            assert now.runs_out <= before.runs_out
        if now.status is Status.COMFORTABLE:
            assert before.status is Status.COMFORTABLE
            assert now.confidence.accounted
            assert now.confidence.chance >= 90
        before = now


@pytest.mark.parametrize("seed", range(20))
def test_the_ledger_adds_up_through_any_readings_and_top_ups(seed):
    random = Random(seed)
    home, daily = unmetered_home(random)
    home.restart(settings={"sensor_lag": random.choice([None, 0.0, 3600.0])})
    plan(home)
    for _ in range(80):
        wait(home, minutes=random.choice([0, 5, 300, 2000]))
        amount = Decimal(f"{daily * random.choice([0, 0.3, 2, 8, 800]) * random.random():.2f}")
        near = Decimal(f"{home.balance + daily * random.uniform(-1, 0.5):.2f}")
        events = [ev.BalanceTyped(amount), ev.BalanceTyped(near), ev.TopUpRecorded(amount)]
        events += [ev.TopUpUndone(), ev.ReadingUndone(), ev.RiseExplained(random.random() < 0.5)]
        if home.settings.sensor_lag is not None:
            events += [ev.BalanceSensorRead(amount), ev.BalanceSensorRead(near)]
        event, before = random.choice(events), home.state
        try:
            home.send(event)
        except RefusedError:
            assert home.state is before
        if isinstance(event, ev.BalanceTyped):
            assert home.wallet.ledger.balance == event.balance
        assert home.wallet.ledger.adds_up()
        assert take_snapshot(home.settings, home.state).credit == pytest.approx(
            home.balance, abs=1e-5
        )
        if random.random() < 0.1:
            home.restart()
            plan(home)
