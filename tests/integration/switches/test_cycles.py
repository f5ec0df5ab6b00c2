"""A washer on its delay timer, through the real sensors. The engine's tests try more meters."""

import pytest

from tests.integration.support.devices import Plug, install
from tests.integration.support.family import PHONE, switched
from tests.integration.support.home import GRID

# Minutes and watts: it waits, heats, tumbles, rinses and spins.
PROGRAMME = ((300, 10), (20, 2000), (60, 120), (20, 400), (150, 0))


@pytest.mark.parametrize("unit", ["W", "kWh"])
async def test_a_washer_that_waits_for_hours_is_not_cut_mid_wash(family, home, unit):
    """S18."""
    plug = await family.with_plug(finish_cycle=True)
    await home.set("sensor.heater", 10 if unit == "W" else 0, unit)
    kwh = 0.0
    for stage, (minutes, watts) in enumerate(PROGRAMME):
        assert plug.commands == []
        for step in range(0, minutes, span := min(minutes, 30)):
            if unit == "W":
                await home.set("sensor.heater", watts, unit)
            await home.wait(minutes=span)
            kwh += watts * span / 60_000
            if unit == "kWh":
                await home.set("sensor.heater", round(kwh, 3))
            if stage == step == 0:
                await family.run_short()
    assert plug.commands == ["off"]


@pytest.mark.parametrize("stepped", [False, True])
async def test_a_counter_of_tenths_is_switched_only_after_a_wash(family, home, stepped):
    """S18. It shows nothing of the wait but perhaps one step, and the wash only late."""
    await home.set("sensor.washer", 12.3)
    await home.set(GRID, 0)
    plug = Plug("Washer")
    await install(home.hass, plug)
    await home.add_wallet(switched("Washer", finish_cycle=True), notify_targets=[PHONE])
    await home.set_mode("switch")
    await home.read(12.4 if stepped else 12.3, source="sensor.washer", minutes=60)
    await home.act("set_balance", balance=0)
    await home.wait(minutes=101)
    assert "Please switch it off if you can." in " ".join(await family.news())

    await home.read(12.5, 12.7, 12.8, 12.9, source="sensor.washer", minutes=30)
    await home.wait(minutes=99)
    assert plug.commands == []
    await home.wait(minutes=90)
    assert plug.commands == ["off"]
