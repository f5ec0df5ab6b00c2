"""A month in a home with too little credit. Run with -rP to see the figures."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.protocol import CASE_DAYS, score
from benchmarks.simulator import run_controller
from tests.integration.support.replay import PRICE, month, replay


async def live(home, mode):
    case = month()
    outcome = await replay(home, case, mode)
    print(  # noqa: T201
        f"{case.household}, mode {mode}: opened with {outcome.opening:.2f},"
        f" drew {outcome.drawn_kwh:.3f} kWh, lit for {outcome.lit_days:.2f} days,"
        f" closed with {outcome.balance:.4f}, PSF {score(case, outcome.allowed).psf:.1f},"
        f" {len(outcome.messages)} messages, {len(outcome.switched_off)} off commands"
        f" and {len(outcome.switched_on)} on",
        *outcome.messages,
        sep="\n",
    )
    assert outcome.balance == pytest.approx(outcome.opening - outcome.drawn_kwh * PRICE, abs=0.005)
    return case, outcome


async def test_switching_makes_the_credit_last_as_in_the_back_test(home):
    case, outcome = await live(home, "switch")
    assert outcome.lit_days == CASE_DAYS
    assert outcome.balance > 0
    assert 0 < len(outcome.messages) <= 3 * CASE_DAYS
    assert 1 <= max(Counter(outcome.switched_off).values()) <= 3
    back_test = run_controller(replace(case, credit=outcome.opening / PRICE))
    assert np.argwhere((outcome.allowed != back_test).transpose(1, 2, 0)).tolist() == []


async def test_messages_alone_make_the_credit_last(home):
    _, outcome = await live(home, "notify")
    assert outcome.lit_days == CASE_DAYS
    assert 0 < len(outcome.messages) <= 3 * CASE_DAYS
    assert outcome.switched_off == outcome.switched_on == []


async def test_without_rationing_the_credit_runs_out(home):
    _, outcome = await live(home, "off")
    assert outcome.lit_days < CASE_DAYS - 0.5
    assert outcome.balance <= 0
    assert home.state("status").state == "empty"
    assert outcome.messages == outcome.switched_off == []
