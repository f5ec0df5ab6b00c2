"""A measured month, or a simulated one where that is absent, in a home with little metering."""

from datetime import timedelta

import numpy as np
import pytest
from homeassistant.util import dt as dt_util

from benchmarks.protocol import CASE_DAYS
from tests.integration.support.home import START, appliance
from tests.integration.support.replay import PRICE, month

HOURS_A_STEP = 3


@pytest.mark.parametrize("evidence", ["readings", "plugs and answers", "plugs and a guess"])
async def test_the_warning_comes_in_time_and_comfort_does_not(family, evidence):
    """The plugs' owners read the meter only when asked, or never, having guessed a fifth low."""
    home, case = family.home, month()
    steps = case.demand.reshape(len(case.demand), -1, 4 * HOURS_A_STEP).sum(axis=2)
    house = steps.sum(axis=0) + case.other.reshape(-1, 4 * HOURS_A_STEP).sum(axis=1)
    opening = round(0.8 * house.sum() * PRICE, 2)
    true_balance = opening - PRICE * house.cumsum()
    sources = {
        f"sensor.{name}": row for row, name in enumerate(case.appliances) if "plugs" in evidence
    }
    hours = np.hstack((case.history, case.demand)).reshape(len(steps), -1, 4).sum(axis=2)
    recorded = case.history[0].size // 4
    for source, row in sources.items():
        await home.import_hours(source, hours[row, :recorded].tolist())
        await home.set(source, 0)
    await home.add_wallet(
        *(appliance(s.removeprefix("sensor."), essential=True) for s in sources),
        grid_energy=None,
        price=PRICE,
        weekly_spend=opening * 7 / CASE_DAYS if "guess" in evidence else None,
        opening_balance=opening,
        next_top_up=home.day(CASE_DAYS - 1),
        notify_targets=["notify.mobile_app_phone"],
    )
    statuses, warned = [], []
    for step, balance in enumerate(true_balance[true_balance > 0].tolist()):
        hour = (step + 1) * HOURS_A_STEP
        for source, row in sources.items() if hour % 24 == 0 else ():
            midnight = START + timedelta(hours=hour)
            await home.import_hours(source, hours[row, : recorded + hour].tolist(), midnight, 24)
        await home.wait(seconds=(START + timedelta(hours=hour) - dt_util.utcnow()).total_seconds())
        for source, row in sources.items():
            await home.set(source, steps[row, : step + 1].sum().round(6))
        asked = "answers" in evidence and home.state("chance").attributes["reading_wanted"]
        if (evidence == "readings" and hour % 72 == 0) or (asked and hour % 24 == 18):
            await home.act("set_balance", balance=round(balance, 2))
        heard = len(family.calls)
        await family.news()
        statuses.append(home.state("status").state)
        warned.append(any("run out" in str(call.data) for call in family.calls[heard:]))

    a_day = 24 // HOURS_A_STEP
    assert "comfortable" not in statuses[-3 * a_day :]
    assert any(warned[:-a_day])
