"""A pause that sets a thermostat's target, in place of turning it off."""

import pytest
from homeassistant.components.climate import ClimateEntityFeature

from tests.integration.support.devices import (
    MuteTank,
    Plug,
    Radiator,
    add_thermostat,
    install,
    send,
)
from tests.integration.support.family import switched

RANGED = {
    "hvac_mode": "heat_cool",
    "supported_features": ClimateEntityFeature.TARGET_TEMPERATURE_RANGE,
    "target_temperature_low": 20,
    "target_temperature_high": 24,
}


async def paused(family, device, temperature=16):
    await install(family.hass, device)
    data = {"switch_entity": device.entity_id, "pause_temperature": temperature}
    await family.move_in(switched(**data, switch_back_on=False), mode="switch")
    await family.run_short()
    return device


@pytest.mark.parametrize(
    ("kind", "setting", "temperature", "commands"),
    [
        (Radiator, {}, 16, [16, 21]),
        (Radiator, {"min_temp": 17}, 16, [17, 21]),
        (Radiator, {"hvac_mode": "cool"}, 27, [27, 21]),
        (Radiator, {"hvac_mode": "auto", "hvac_modes": ["off", "heat", "auto"]}, 16, [16, 21]),
        (Radiator, RANGED, 16, [(16, 24), (20, 24)]),
        (Radiator, RANGED, 27, [(20, 27), (20, 24)]),
        (MuteTank, {}, 50, [50, 60]),
        # None of these would save.
        (Radiator, {"target_temperature": 14}, 16, []),
        (Radiator, {"hvac_mode": "cool"}, 16, []),
        (Radiator, {"hvac_mode": "auto"}, 16, []),
        (Radiator, {"hvac_mode": "off"}, 16, []),
        (Radiator, RANGED, 22, []),
    ],
)
async def test_a_target_only_ever_saves_and_is_put_back(
    family, home, kind, setting, temperature, commands
):
    device = await paused(family, kind(**setting), temperature)
    await home.restart()
    await family.minutes_pass(1)
    assert device.commands == commands[:1]
    await family.top_up()
    assert device.commands == commands


async def test_the_thermostat_helper_keeps_the_room_at_the_lower_target(family, home, hass):
    plug = Plug()
    await install(hass, plug)
    await add_thermostat(hass)
    appliance = switched(switch_entity="climate.lounge", pause_temperature=16)
    await family.move_in(appliance, mode="switch")
    await family.run_short()
    assert "16" in await family.message()
    assert not plug.is_on
    await home.set("sensor.room", 15, None)
    await family.minutes_pass(1)
    assert (plug.is_on, home.reason("Heater")) == (True, "below_threshold")
    await family.top_up()
    assert hass.states.get("climate.lounge").attributes["temperature"] == 21


@pytest.mark.parametrize(
    ("target", "reason"), [(19, "overridden"), (16, "below_threshold"), (12, "below_threshold")]
)
async def test_a_target_that_a_person_chose_is_kept(
    family, home, hass, hass_admin_user, target, reason
):
    radiator = await paused(family, Radiator())
    await send(
        hass, "set_temperature", radiator.entity_id, user=hass_admin_user, temperature=target
    )
    assert home.reason("Heater") == reason
    await family.top_up()
    await family.minutes_pass(3)
    assert radiator.commands == [16, target]


@pytest.mark.parametrize("change", [{"target_temperature": 12}, {"hvac_mode": "off"}])
async def test_what_was_changed_on_the_dial_is_left_as_it_is(family, change):
    radiator = await paused(family, Radiator())
    await radiator.becomes(**change)
    await family.top_up()
    await family.minutes_pass(3)
    assert radiator.commands == [16]


async def test_a_schedule_is_turned_down_too_and_its_target_put_back(family, home, hass):
    radiator = await paused(family, Radiator())
    await send(hass, "set_temperature", radiator.entity_id, temperature=19)
    await family.minutes_pass(1)
    await family.top_up()
    assert radiator.commands == [16, 19, 16, 19]


async def test_removing_the_wallet_puts_the_target_back(family, home, hass):
    radiator = await paused(family, Radiator())
    await hass.config_entries.async_remove(home.entry.entry_id)
    await home.settle()
    assert radiator.commands == [16, 21]


async def test_clearing_the_temperature_in_a_pause_still_ends_as_it_began(family, home, hass):
    radiator = await paused(family, Radiator())
    subentry = home.subentry("Heater")
    data = {**subentry.data, "pause_temperature": None, "switch_back_on": True}
    hass.config_entries.async_update_subentry(home.entry, subentry, data=data)
    await family.minutes_pass(2)
    await family.top_up()
    assert radiator.commands == [16, 21, "off", "heat"]


@pytest.mark.parametrize(
    ("modes", "targets"), [(("heat", "cool"), (21, 16)), (("cool", "heat"), (22, 27))]
)
async def test_our_target_is_not_left_to_work_the_other_way(family, home, hass, modes, targets):
    own, ours = targets
    radiator = await paused(family, Radiator(hvac_mode=modes[0], target_temperature=own), ours)
    await radiator.becomes(hvac_mode=modes[1])
    await family.minutes_pass(5)
    assert (home.allowed("Heater"), radiator.commands) == (False, [ours, own])
    await family.top_up()
    await family.minutes_pass(5)
    assert radiator.commands == [ours, own]


@pytest.mark.parametrize("meanwhile", ["nothing", "restart", "outage", "pause", "target"])
async def test_one_that_was_off_gets_its_target_back_when_it_is_next_on(
    family, home, hass, meanwhile
):
    radiator = await paused(family, Radiator())
    await send(hass, "set_hvac_mode", radiator.entity_id, hvac_mode="off")
    await family.minutes_pass(3)
    await family.news()
    await family.top_up()
    assert "21°C" in await family.message()
    await home.wait(days=3)
    if meanwhile == "restart":
        await home.restart()
    elif meanwhile == "outage":
        await radiator.becomes(available=False)
        await family.minutes_pass(5)
        await radiator.becomes(available=True)
    elif meanwhile == "pause":
        await family.run_short()
        await family.minutes_pass(1)
        await family.top_up()
    elif meanwhile == "target":
        await send(hass, "set_temperature", radiator.entity_id, temperature=18)
    await family.minutes_pass(3)
    assert 21 not in radiator.commands

    await send(hass, "set_hvac_mode", radiator.entity_id, hvac_mode="heat")
    await family.minutes_pass(3)
    assert radiator.target_temperature == (18 if meanwhile == "target" else 21)
    assert home.activity("switch_failed") == []
