import pytest
from homeassistant.helpers import device_registry as dr

from tests.integration.support.home import GRID, appliance
from tests.integration.support.screens import Screens, add_device


@pytest.fixture
async def wallet(home):
    """A wallet with a TV, whose balance has moved to 99.50."""
    await home.set(GRID, 1000)
    await home.set("sensor.temperature", 20, "°C")
    await add_device(home, "TV plug", "sensor.tv", "switch.tv")
    await add_device(home, "Dishwasher", "sensor.dishwasher", "switch.dishwasher")
    await home.add_wallet(appliance("TV", 3, switch_entity="switch.tv", min_on_minutes=5))
    await home.read(1001)


async def test_a_new_appliance_is_suggested_from_its_sensor(home, wallet):
    screens = await Screens.appliance(home)
    await screens.submit(source="sensor.dishwasher")
    assert screens.values == {
        "name": "Dishwasher",
        "priority": 4,
        "essential": False,
        "finish_cycle": True,
        "switch_entity": "switch.dishwasher",
    }
    await screens.submit(priority=2)
    assert home.value("priority", "Dishwasher") == 2
    assert home.subentry("Dishwasher").data["source"] == "sensor.dishwasher"
    assert home.value("balance") == 99.5


async def test_a_power_sensor_without_a_device_lends_its_name(home, wallet):
    await home.set("sensor.cold", 80, "W", friendly_name="Chest freezer")
    screens = await Screens.appliance(home)
    await screens.submit(source="sensor.cold")
    await screens.submit()
    assert home.subentry("Chest freezer").data["essential"]


async def test_an_appliance_that_nothing_measures_takes_an_estimate(home, wallet):
    screens = await Screens.appliance(home)
    await screens.submit(daily_estimate=2)
    await screens.submit(name=" Iron ")
    assert home.subentry("Iron").data == {"daily_estimate": 2, "priority": 4}


async def test_editing_keeps_the_entities_and_removes_what_was_emptied(home, wallet):
    entity_id = home.entity("allowed", "TV").entity_id
    screens = await Screens.appliance(home, "TV")
    await screens.submit(name="Telly", priority=1, essential=True, min_on_minutes=None)
    assert screens.closing_words == "Saved."
    assert home.subentry("Telly").data == {
        "source": "sensor.tv",
        "switch_entity": "switch.tv",
        "priority": 1,
        "essential": True,
    }
    assert home.entity("allowed", "Telly").entity_id == entity_id
    assert home.reason("Telly") == "essential"
    assert home.value("balance") == 99.5


async def test_removing_an_appliance_takes_its_device_and_keeps_the_wallet(home, wallet):
    device_id, entity_id = home.device("TV"), home.entity("allowed", "TV").entity_id
    home.hass.config_entries.async_remove_subentry(home.entry, home.subentry("TV").subentry_id)
    await home.settle()
    assert dr.async_get(home.hass).async_get(device_id) is None
    assert home.hass.states.get(entity_id) is None
    await home.read(1002)
    assert home.value("balance") == 99


@pytest.mark.parametrize(
    ("typed", "field", "cause"),
    [
        ({}, "source", "Choose a sensor"),
        ({"source": "sensor.tv"}, "source", "sensor.tv is already counted"),
        ({"source": GRID}, "source", "already counted"),
        ({"source": "sensor.temperature"}, "source", "does not measure energy or power"),
        ({"daily_estimate": -1}, "daily_estimate", "from 0 to 1440"),
        ({"daily_estimate": float("inf")}, "daily_estimate", "from 0 to 1440"),
    ],
)
async def test_a_bad_source_is_refused(home, wallet, typed, field, cause):
    screens = await Screens.appliance(home)
    await screens.expect_refusal(typed, field, cause)


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("name", "  ", "Type a name"),
        ("priority", 0, "from 1 to 200"),
        ("priority", 1.5, "“1.5” is not a priority"),
        ("priority", 201, "from 1 to 200"),
        ("switch_entity", "switch.tv", "uses this switch already"),
        ("min_off_minutes", 241, "from 0 to 240"),
    ],
)
async def test_bad_details_are_refused_and_add_nothing(home, wallet, field, typed, cause):
    screens = await Screens.appliance(home)
    await screens.submit(source="sensor.dishwasher")
    await screens.expect_refusal({field: typed}, field, cause)
    assert len(home.entry.subentries) == 1


async def test_a_refused_edit_changes_nothing(home, wallet):
    screens = await Screens.appliance(home, "TV")
    await screens.expect_refusal({"name": "Telly", "source": GRID}, "source", "already counted")
    assert home.subentry("TV").data["source"] == "sensor.tv"


async def test_two_wallets_cannot_share_a_switch(home, wallet):
    await home.add_wallet(title="Annex", grid_energy=None)
    screens = await Screens.appliance(home)
    await screens.submit(source="sensor.dishwasher")
    await screens.expect_refusal({"switch_entity": "switch.tv"}, "switch_entity", "already")


async def test_the_201st_appliance_is_refused_by_name(home):
    await home.add_wallet(*(appliance(f"Plug{number}", 200) for number in range(199)))
    await home.stop()
    screens = await Screens.appliance(home)
    await screens.submit(daily_estimate=1)
    await screens.submit(name="Last")
    assert home.subentry("Last").data["priority"] == 200
    screens = await Screens.appliance(home)
    assert screens.closing_words == "A wallet can have at most 200 appliances."
