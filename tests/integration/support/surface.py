"""List what a running wallet offers to automations and cards, one fact a line."""

from homeassistant.helpers import entity_registry as er

from .home import DOMAIN, GRID, appliance

# An attribute that says what kind of entity it is must also keep its value.
DEFINING = ("device_class", "state_class", "unit_of_measurement", "options", "event_types")


def shape(prefix, data):
    """Each place in some JSON, and the kind of value that stands there."""
    if isinstance(data, dict):
        for key, item in data.items():
            yield f"{prefix}.{key}"
            yield from shape(f"{prefix}.{key}", item)
    elif isinstance(data, list | tuple):
        for item in data:
            yield from shape(f"{prefix}[]", item)
    elif data is not None:
        kinds = ((bool, "boolean"), (int | float, "number"), (object, "text"))
        yield f"{prefix}: {next(name for kind, name in kinds if isinstance(data, kind))}"


def entities(home):
    registry = er.async_get(home.hass)
    for entry in er.async_entries_for_config_entry(registry, home.entry.entry_id):
        name, state = f"entity {entry.entity_id}", home.hass.states.get(entry.entity_id)
        owner = entry.config_subentry_id or entry.config_entry_id
        yield f"{name} is {entry.unique_id.replace(owner, '<owner>')}"
        yield from shape(name, dict(state.attributes))
        for key in DEFINING:
            values = state.attributes.get(key, [])
            for value in values if isinstance(values, list) else [values]:
                yield f"{name}.{key} = {value}"


def actions(hass):
    for name, action in hass.services.async_services_for_domain(DOMAIN).items():
        yield f"action {name}"
        if action.supports_response != "none":
            yield f"action {name} responds"
        if action.supports_response != "only":
            yield f"action {name} needs no response"
        for field in action.schema.schema:
            yield f"action {name} takes {field}"


def required_fields(hass):
    """Adding one of these to a released action would break its callers."""
    return {
        name: sorted(str(key) for key in action.schema.schema if type(key).__name__ == "Required")
        for name, action in hass.services.async_services_for_domain(DOMAIN).items()
    }


async def live_a_day(home):
    """Bring about every kind of event, and yield what is shown on the way."""
    for source in (GRID, "sensor.heater"):
        await home.import_days(source, [8] * 7)
        await home.set(source, 0)
    # Nothing is behind this switch, so its commands fail.
    await home.set("switch.heater", "on", None)
    heater = appliance("Heater", switch_entity="switch.heater")
    fridge = appliance("Fridge", source=None, daily_estimate=2, essential=True)
    await home.add_wallet(heater, fridge, daily_charge=0.5)
    await home.set_mode("switch")
    await home.read(1, source="sensor.heater")
    await home.read(2)
    await home.act("set_balance", balance=2)
    for _ in range(8):
        await home.wait(minutes=1)
    facts = {*entities(home), *shape("response replan", await home.act("replan", response=True))}
    await home.act("top_up", amount=40)
    facts.update(entities(home))
    calls = {"boost": {"device_id": home.device("Heater")}, "preview": {}, "get_ledger": {}}
    for name, data in calls.items():
        facts.update(shape(f"response {name}", await home.act(name, response=True, **data)))
    for event in home.activities:
        facts.update(shape(f"event {event['event_type']}", event))
    return facts | {*entities(home), *actions(home.hass)}


async def websocket(home, client):
    await client.send_json_auto_id({"type": f"{DOMAIN}/wallets"})
    facts = set(shape("websocket wallets", (await client.receive_json())["result"]))
    message = {"type": f"{DOMAIN}/subscribe", "config_entry_id": home.entry.entry_id}
    await client.send_json_auto_id(message)
    await client.receive_json()
    return facts | set(shape("websocket subscribe", (await client.receive_json())["event"]))
