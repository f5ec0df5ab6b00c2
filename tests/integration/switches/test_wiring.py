"""What a switch really feeds, on Home Assistant's own groups and helpers."""

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from tests.integration.support.devices import (
    Plug,
    add_group,
    add_helper,
    add_thermostat,
    install,
    send,
)
from tests.integration.support.family import heater, switched
from tests.integration.support.screens import add_device, fill_energy_dashboard


@pytest.fixture
async def plugs(home, hass):
    plugs = Plug("Heater"), Plug("Freezer"), Plug("Lamp")
    await install(hass, *plugs)
    return plugs


def commands(plugs):
    return [plug.commands for plug in plugs]


@pytest.mark.parametrize("how", ["member", "nested", "shown_as_light"])
async def test_a_group_never_cuts_an_essential_member(family, home, hass, plugs, how):
    """S9."""
    member = own = "switch.freezer"
    if how == "nested":
        await add_group(hass, "Inner", member)
        member = "switch.inner"
    elif how == "shown_as_light":
        await add_helper(hass, "switch_as_x", entity_id=own, target_domain="light", invert=False)
        (own,) = hass.states.async_entity_ids("light")
    await add_group(hass, "Room", "switch.heater", member)
    freezer = switched("Freezer", essential=True, switch_entity=own)
    await family.move_in(switched(switch_entity="switch.room"), freezer, mode="switch")
    await family.run_short()
    await family.minutes_pass(2)
    assert commands(plugs) == [["off"], [], []]
    assert "switch_feeds_essential" in home.repairs()


async def test_a_group_that_gains_an_essential_member_raises_a_repair(family, home, hass, plugs):
    group = await add_group(hass, "Room", "switch.heater")
    freezer = switched("Freezer", essential=True)
    await family.move_in(switched(switch_entity="switch.room"), freezer, mode="switch")
    await family.run_short()
    for members in (["switch.heater", "switch.freezer"], ["switch.heater"]):
        hass.config_entries.async_update_entry(group, options=group.options | {"entities": members})
        await hass.config_entries.async_unload(group.entry_id)
        await family.minutes_pass(1)
        await hass.config_entries.async_setup(group.entry_id)
        await family.minutes_pass(1)
        assert ("switch_feeds_essential" in home.repairs()) == (len(members) == 2)
    assert commands(plugs) == [["off"], [], []]


async def test_only_the_members_that_were_on_come_back(family, home, hass, plugs):
    """S10."""
    await plugs[1].becomes(is_on=False)
    await add_group(hass, "Room", "switch.heater", "switch.freezer", "switch.lamp")
    await family.move_in(switched(switch_entity="switch.room"), mode="switch")
    await family.run_short()
    er.async_get(hass).async_update_entity("switch.room", new_entity_id="switch.den")
    await home.settle()
    await home.restart()
    await family.top_up()
    await family.minutes_pass(1)
    assert commands(plugs) == [["off", "on"], [], ["off", "on"]]


async def test_a_group_neither_starts_an_iron_nor_stops_a_washer(family, home, hass, plugs):
    await add_group(hass, "Room", "switch.heater", "switch.freezer", "switch.lamp")
    iron = switched("Iron", switch_entity="switch.lamp", switch_back_on=False)
    washer = switched("Washer", switch_entity="switch.freezer", finish_cycle=True)
    await family.move_in(switched(switch_entity="switch.room"), iron, washer, mode="switch")
    await family.use(0.5, "Washer")
    await family.run_short()
    await family.top_up()
    await family.minutes_pass(1)
    assert commands(plugs) == [["off", "on"], [], ["off"]]


@pytest.mark.parametrize(
    "how", ["power_sensor", "same_device", "summed", "renamed", "circuit_renamed", "unlisted"]
)
async def test_a_circuit_with_the_fridge_on_it_is_never_switched(family, home, hass, plugs, how):
    """S11."""
    await add_device(home, "Cold", "sensor.cold_energy", "sensor.cold_power")
    await add_device(home, "Meter", "sensor.kitchen")
    cold = {"stat_consumption": "sensor.cold_energy", "included_in_stat": "sensor.kitchen"}
    source = "sensor.cold_power" if how == "same_device" else "sensor.cold_energy"
    circuit = switched("Kitchen", switch_entity="switch.heater")
    if how == "power_sensor":
        source = cold["stat_rate"] = "sensor.watts"
    elif how == "summed":
        source = "sensor.watts"
        await home.set("sensor.cold_energy", 0, source=source)
    elif how == "unlisted":
        registry = er.async_get(hass)
        device = registry.async_get("sensor.kitchen").device_id
        registry.async_update_entity("switch.heater", device_id=device)
        circuit = switched("Kitchen", source=None, switch_entity="switch.heater")
    await fill_energy_dashboard(home, devices=["sensor.kitchen", cold])
    await family.move_in(circuit, heater("Cold", source=source, essential=True), mode="switch")
    if how.endswith("renamed"):
        old = source if how == "renamed" else "sensor.kitchen"
        for new in ("sensor.second_name", "sensor.third_name"):
            old = er.async_get(hass).async_update_entity(old, new_entity_id=new).entity_id
            await home.settle()
    await home.restart()
    await family.run_short()
    await family.minutes_pass(2)
    assert (home.allowed("Kitchen"), plugs[0].commands) == (False, [])
    assert "switch_feeds_essential" in home.repairs()


async def test_nesting_that_is_added_later_counts_at_once(family, home, plugs):
    await family.move_in(switched(), heater("Cold", essential=True), mode="switch")
    await family.run_short()
    cold = {"stat_consumption": "sensor.cold", "included_in_stat": "sensor.heater"}
    await fill_energy_dashboard(home, devices=["sensor.heater", cold])
    await family.minutes_pass(2)
    assert plugs[0].commands == ["off", "on"]


@pytest.mark.parametrize(
    ("cold", "own_meter", "switched_off"),
    [
        ("sensor.freezer_energy", False, True),
        ("sensor.heater_energy", False, False),
        ("sensor.strip", False, False),
        ("sensor.strip", True, True),
    ],
)
async def test_an_outlet_beside_a_fridge_goes_off_only_if_it_is_surely_another(
    family, home, hass, plugs, cold, own_meter, switched_off
):
    await add_device(home, "Strip", cold, "sensor.outlet")
    registry = er.async_get(hass)
    for plug in plugs:
        registry.async_update_entity(plug.entity_id, device_id=registry.async_get(cold).device_id)
    appliance = switched(source="sensor.outlet" if own_meter else None)
    await family.move_in(appliance, heater("Cold", source=cold, essential=True), mode="switch")
    await family.run_short()
    assert plugs[0].is_on is not switched_off


@pytest.mark.parametrize("set_up_in", ["form", "yaml"])
async def test_a_plug_is_not_restored_behind_its_thermostat(family, home, hass, plugs, set_up_in):
    """S13."""
    if set_up_in == "form":
        await add_thermostat(hass)
    else:
        await home.set("sensor.room", 17, None)
        helper = {"name": "Lounge", "heater": "switch.heater", "target_sensor": "sensor.room"}
        helper |= {"platform": "generic_thermostat", "initial_hvac_mode": "heat", "target_temp": 21}
        assert await async_setup_component(hass, "climate", {"climate": helper})
    await family.move_in(switched(), mode="switch")
    await family.run_short()
    await send(hass, "turn_off", "climate.lounge")
    await family.news()
    await family.top_up()
    assert "It is still off" in await family.message()
    await family.minutes_pass(2)
    assert (plugs[0].commands, hass.states.get("climate.lounge").state) == (["off"], "off")


@pytest.mark.parametrize(("room", "heats"), [(17, True), (25, False)])
async def test_the_thermostat_decides_when_the_pause_ends(family, home, hass, plugs, room, heats):
    await add_thermostat(hass)
    await family.move_in(switched(), mode="switch")
    await family.run_short()
    await home.set("sensor.room", room, None)
    await family.top_up()
    assert plugs[0].is_on is heats


async def test_a_plug_is_not_restored_behind_its_humidifier(family, home, hass, plugs):
    await home.set("sensor.damp", 20, None)
    options = {"humidifier": "switch.heater", "target_sensor": "sensor.damp"}
    options |= {"device_class": "humidifier", "dry_tolerance": 3, "wet_tolerance": 3}
    await add_helper(hass, "generic_hygrostat", name="Mist", **options)
    await send(hass, "set_humidity", "humidifier.mist", humidity=50)
    await send(hass, "turn_on", "humidifier.mist")
    await family.move_in(switched(), mode="switch")
    await family.run_short()
    await send(hass, "turn_off", "humidifier.mist")
    await family.top_up()
    assert (plugs[0].is_on, "switch_has_thermostat" in home.repairs()) == (False, True)


async def test_a_thermostat_that_undoes_the_pause_is_told_of_once(family, home, hass, plugs):
    """S14."""
    await add_thermostat(hass)
    await family.move_in(switched(), mode="switch")
    await family.run_short()
    await family.news()
    for reading in range(12):
        await home.set("sensor.room", 17 + (reading + 1) / 100, None)
        await home.wait(minutes=60)
    said = [message for message in await family.news() if "Heater" in message]
    assert (plugs[0].commands.count("off"), len(said)) == (3, 1)
    assert "keeps" in said[0]
    assert "omeone" not in said[0]
    assert "switch_has_thermostat" in home.repairs()


async def test_with_the_thermostat_as_the_switch_the_pause_holds(family, home, hass, plugs):
    """S14."""
    await add_thermostat(hass)
    await family.move_in(switched(switch_entity="climate.lounge"), mode="switch")
    await family.run_short()
    await home.set("sensor.room", 15, None)
    await family.minutes_pass(2)
    assert plugs[0].commands == ["off"]
    await family.top_up()
    assert (plugs[0].commands, hass.states.get("climate.lounge").state) == (["off", "on"], "heat")
    assert not [repair for repair in home.repairs() if "switch" in repair]


async def test_a_light_that_yaml_makes_of_an_essential_plug_stays_on(family, hass, plugs):
    """S9."""
    lights = [
        {"platform": "switch", "name": name, "entity_id": f"switch.{name}"}
        for name in ("heater", "freezer")
    ]
    room = {"platform": "group", "name": "Room", "entities": ["light.heater", "light.freezer"]}
    assert await async_setup_component(hass, "light", {"light": [*lights, room]})
    freezer = switched("Freezer", essential=True)
    await family.move_in(switched(switch_entity="light.room"), freezer, mode="switch")
    await family.run_short()
    await family.minutes_pass(2)
    assert commands(plugs) == [["off"], [], []]
