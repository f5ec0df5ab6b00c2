"""The triggers and the condition that the automation editor offers."""

import probatio
import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import condition, trigger
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.integration.support.family import heater

KINDS = ["paused", "resumed", "switch_failed", "low_credit", "topped_up"]


def wallet(home):
    return {"device_id": home.entity("activity").device_id}


async def listen(hass, target, *kinds):
    """Return a function that lists the variables of each time that such triggers have fired."""
    fired = async_capture_events(hass, "fired")
    automation = {
        "mode": "queued",
        "triggers": [{"trigger": f"prepaid_energy.{kind}", "target": target} for kind in kinds],
        "actions": {"event": "fired", "event_data": {"trigger": "{{ trigger }}"}},
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    assert [state.state for state in hass.states.async_all("automation")] == ["on"]
    return lambda *keys: [tuple(each.data["trigger"].get(k) for k in keys) for each in fired]


async def is_allowed(hass, target, **options):
    config = {"condition": "prepaid_energy.is_allowed", "target": target, "options": options}
    config = await condition.async_validate_condition_config(hass, config)
    return (await condition.async_from_config(hass, config)).async_check()


async def test_every_trigger_carries_the_fields_of_its_event(family, home, hass):
    plug = await family.with_plug()
    fired = await listen(hass, wallet(home), *KINDS)
    plug.obeys = False
    await family.run_short()
    await family.minutes_pass(6)
    await family.top_up()

    events = [seen for seen in home.activities if seen["event_type"] != "planned"]
    assert {seen["event_type"] for seen in events} == set(KINDS)
    keys = sorted({key for seen in events for key in seen} - {"event_types", "friendly_name"})
    assert fired(*keys) == [tuple(seen.get(key) for key in keys) for seen in events]


@pytest.mark.parametrize("by", ["device_id", "entity_id", "area_id"])
async def test_only_the_chosen_appliance_triggers(family, home, hass, by):
    await family.move_in(heater(), heater("Dryer"))
    area = ar.async_get(hass).async_create("Laundry").id
    for device in (home.device("Dryer"), wallet(home)["device_id"]):
        dr.async_get(hass).async_update_device(device, area_id=area)
    ids = {
        "device_id": home.device("Dryer"),
        "entity_id": home.entity("allowed", "Dryer").entity_id,
        "area_id": area,
    }
    fired = await listen(hass, {by: ids[by]}, "paused", "resumed")
    await family.run_short()
    await family.top_up()
    assert fired("event_type", "appliance") == [("paused", "Dryer"), ("resumed", "Dryer")]


async def test_another_wallet_does_not_trigger(home, hass):
    mine = await home.add_wallet()
    fired = await listen(hass, wallet(home), "topped_up")
    other = await home.add_wallet(title="Shop")
    for entry, amount in ((other, 5), (mine, 7)):
        await home.act("top_up", config_entry_id=entry.entry_id, amount=amount)
    assert fired("amount", "config_entry_id") == [(7, mine.entry_id)]


async def test_a_trigger_outlives_a_reload_and_needs_no_entity(family, home, hass):
    await family.move_in(heater())
    fired = await listen(hass, wallet(home), "paused", "resumed")
    await family.run_short()
    for entity in (home.entity("activity"), home.entity("allowed", "Heater")):
        er.async_get(hass).async_update_entity(
            entity.entity_id, disabled_by=er.RegistryEntryDisabler.USER
        )
    await home.restart()
    assert fired("event_type") == [("paused",)]
    await family.top_up()
    assert fired("event_type") == [("paused",), ("resumed",)]


async def test_a_pause_during_start_up_triggers_once_started(family, home, hass):
    await family.move_in(heater())
    fired = await listen(hass, wallet(home), "paused")
    await home.stop()
    hass.set_state(CoreState.starting)
    await home.start()
    await family.run_short()
    assert fired("appliance") == []
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await home.settle()
    assert fired("appliance") == [("Heater",)]


async def test_the_condition_follows_pauses(family, home, hass):
    await family.move_in(heater())
    one, both = {"device_id": home.device("Heater")}, wallet(home)

    async def answers():
        return [
            await is_allowed(hass, one),
            await is_allowed(hass, both, behavior="any"),
            await is_allowed(hass, both, behavior="all"),
        ]

    assert await answers() == [True, True, True]
    await family.run_short()
    assert await answers() == [False, True, False]
    await family.top_up()
    await home.stop()
    assert await answers() == [False, False, False]
    assert not await is_allowed(hass, {"device_id": "gone"}, behavior="all")


async def test_bad_configuration_is_refused(home, hass):
    await home.add_wallet()
    with pytest.raises(probatio.Invalid, match="target"):
        await trigger.async_validate_trigger_config(hass, [{"platform": "prepaid_energy.paused"}])
    with pytest.raises(probatio.Invalid, match="behavior"):
        await is_allowed(hass, wallet(home), behavior="some")


async def test_the_editor_offers_them_for_our_devices(family, home, hass, hass_ws_client):
    await family.move_in(heater())
    client = await hass_ws_client()

    async def offered(kind, device):
        await client.send_json_auto_id({"type": f"get_{kind}_for_target", "target": device})
        names = (await client.receive_json())["result"]
        return {name.partition(".")[2] for name in names if name.startswith("prepaid_energy.")}

    appliance = {"device_id": [home.device("Heater")]}
    assert await offered("triggers", wallet(home)) == set(KINDS)
    assert await offered("triggers", appliance) == {"paused", "resumed", "switch_failed"}
    assert await offered("conditions", appliance) == {"is_allowed"}
