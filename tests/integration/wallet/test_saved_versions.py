"""What earlier versions wrote must go on opening. The fixtures are never edited, only added to."""

import json
from datetime import UTC, datetime
from pathlib import Path

import pytest
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.prepaid_energy.engine.codec import decode, encode
from custom_components.prepaid_energy.wallet import Stored
from tests.integration.support.accounts import BALANCE, PRICE, ledger, shown
from tests.integration.support.home import DOMAIN, GRID

FIXTURES = Path(__file__).parents[2] / "fixtures"
PLUG = "input_boolean.heater"


def fixture(name):
    return json.loads((FIXTURES / f"{name}.json").read_text())


def fields(data, path=()):
    """Yield the path and value of everything in some JSON."""
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from fields(item, (*path, key))
    else:
        yield path, data


@pytest.fixture
async def home(home, hass_storage):
    """The simulated home that wrote the fixtures, at the moment that it stopped."""
    store, entry = fixture("store_1"), fixture("config_entry_1")
    hass_storage[store["key"]] = store
    home.freezer.move_to(datetime.fromtimestamp(store["data"]["state"]["now"], UTC))
    plugs = {"input_boolean": {"heater": {"initial": False}}}
    assert await async_setup_component(home.hass, "input_boolean", plugs)
    for entity_id, value, unit in (
        (GRID, 8129, "kWh"),
        ("sensor.night", 0, "kWh"),
        ("sensor.heater", 340, "kWh"),
        ("sensor.fridge", 50, "W"),
        (PRICE, 32, "p/kWh"),
        (BALANCE, 4000, None),
    ):
        await home.set(entity_id, value, unit)
    home.entry = MockConfigEntry(domain=DOMAIN, subentries_data=entry.pop("subentries"), **entry)
    home.entry.add_to_hass(home.hass)
    await home.start()
    return home


async def test_wallet_goes_on_where_it_stopped(home):
    assert (home.value("balance"), home.value("spent_today")) == (32, 8.75)
    assert (home.state("mode").state, home.state("next_top_up").state) == ("switch", "2026-02-11")
    reasons = [home.reason(name) for name in ("Fridge", "Washer", "Heater")]
    assert reasons == ["essential", "boosted", "below_threshold"]
    assert [entry["amount"] for entry in await ledger(home, "top_up")] == [8, 4, 6]
    await home.read(8130)
    assert await shown(home) == 31.68
    await home.act("undo_top_up")
    await home.act("top_up", amount=400)
    await home.wait(minutes=5)
    assert (home.value("balance"), home.hass.states.get(PLUG).state) == (325.68, "on")


async def test_saving_again_loses_nothing(home, hass_storage):
    await home.stop()
    store = fixture("store_1")
    saved = dict(fields(hass_storage[store["key"]]["data"]))
    changed = {path for path, value in fields(store["data"]) if saved[path] != value}
    # Starting reads the meters again, which moves their times.
    assert {path[:2] for path in changed} <= {("state", "meters"), ("fingerprint",)}
    assert not [path for path in changed if path[-1] in ("level", "kw")]
    assert fixture("config_entry_1")["data"].items() <= home.entry.data.items()


def test_a_store_with_an_estimate_a_budget_and_receipts_loses_nothing():
    data = fixture("store_1_estimated")["data"]
    stored = decode(Stored, data)
    assert dict(fields(data)).items() <= dict(fields(encode(stored))).items()
    assert stored.state.wallet.ledger.adds_up()
