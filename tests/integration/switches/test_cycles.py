"""A washer on its delay timer, through the real sensors. The engine's tests try more meters."""

import pytest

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
