"""What the tests of the accounts ask of a home."""

from homeassistant.components.energy.data import async_get_manager
from homeassistant.helpers import entity_registry as er

from .home import GRID

BALANCE = "sensor.supplier_balance"
PRICE = "sensor.price"


async def open_wallet(home, *appliances, reading=0, **data):
    """Add a wallet whose grid meter already shows a reading."""
    await home.set(GRID, reading)
    await home.add_wallet(*appliances, **data)


async def shown(home, key="balance", name=None):
    """Return a figure once the latest readings have reached it."""
    await home.wait(minutes=1)
    return home.value(key, name)


async def plan(home):
    return await home.act("replan", response=True)


async def ledger(home, kind=None):
    """Return the ledger's entries, having checked that they add up to its balance."""
    book = await home.act("get_ledger", response=True)
    assert abs(sum(entry["amount"] for entry in book["entries"]) - book["balance"]) < 1e-6
    return [entry for entry in book["entries"] if kind in (None, entry["kind"])]


async def kwh_by_day(home):
    return [entry["kwh"] for entry in await ledger(home, "energy")]


async def edit(home, **data):
    """Change settings. None removes one."""
    data = {key: value for key, value in {**home.entry.data, **data}.items() if value is not None}
    home.hass.config_entries.async_update_entry(home.entry, data=data)
    await home.settle()


def register(home, entity_id):
    domain, name = entity_id.split(".")
    er.async_get(home.hass).async_get_or_create(domain, "test", name, suggested_object_id=name)


async def rename(home, old, new):
    state = home.hass.states.get(old)
    er.async_get(home.hass).async_update_entity(old, new_entity_id=new)
    home.hass.states.async_remove(old)
    home.hass.states.async_set(new, state.state, state.attributes)
    await home.settle()


async def nest(home, **parents):
    """Tell the Energy dashboard which sensor is included in which."""
    devices = [
        {"stat_consumption": f"sensor.{name}", "included_in_stat": f"sensor.{parent}"}
        for name, parent in parents.items()
    ]
    await (await async_get_manager(home.hass)).async_update({"device_consumption": devices})
