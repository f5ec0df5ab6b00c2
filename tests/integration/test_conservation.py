"""A shuffled life through Home Assistant's states, actions and reloads."""

from contextlib import suppress

import pytest
from homeassistant.exceptions import ServiceValidationError

from tests.engine.support.shuffled_life import DAILY_CHARGE, DEBT_SHARE, ZONES, Life
from tests.integration.support.accounts import edit, ledger
from tests.integration.support.home import START, appliance


async def report(home, life, readings):
    for source, value in readings.items():
        shown = "unavailable" if value is None else value
        await home.set(f"sensor.{source}", shown, last_reset=life.last_reset(source))


async def live(home, life, happening):
    if happening.kind == "stop":
        await home.stop()
    await home.wait(minutes=happening.minutes)
    await report(home, life, happening.readings)
    if happening.kind == "stop":
        await home.start()
    elif happening.kind == "top_up":
        await home.act("top_up", amount=happening.value)
    elif happening.kind == "undo":
        with suppress(ServiceValidationError):
            await home.act("undo_top_up")
    elif happening.kind == "type":
        await home.act("set_balance", balance=happening.value)
    elif happening.kind == "price":
        await edit(home, price=happening.value)


@pytest.mark.parametrize("seed", range(2))
async def test_credit_is_conserved_and_essentials_are_never_paused(home, seed):
    await home.hass.config.async_set_time_zone(str(ZONES[seed]))
    life = Life(seed, START.timestamp(), 3, ZONES[seed])
    await report(home, life, life.readings())
    await home.add_wallet(
        appliance("Heater", 1, daily_estimate=6),
        appliance("Fridge", 2, daily_estimate=6, essential=True),
        opening_balance=3,
        daily_charge=float(DAILY_CHARGE),
        debt_percent=float(100 * DEBT_SHARE),
    )
    for _ in range(60):
        happening = life.next()
        await live(home, life, happening)
        if happening.credit is not None:
            total = sum(entry["amount"] for entry in await ledger(home))
            assert total == pytest.approx(float(happening.credit), abs=1e-5)
    assert {paused["appliance"] for paused in home.activity("paused")} == {"Heater"}
