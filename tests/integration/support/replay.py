"""Replay a month of a household through Home Assistant, a quarter of an hour at a time."""

from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

import numpy as np
from homeassistant.components.energy.data import async_get_manager
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_capture_events,
    async_fire_time_changed,
    async_mock_service,
)

from benchmarks.households import read_household
from benchmarks.protocol import CASE_DAYS, HISTORY_DAYS, Setting, cases
from benchmarks.simulated_home import simulated_home

from .home import DOMAIN, GRID, START

MEASURED = Path(__file__).parents[4] / "shared" / "households" / "refit_house2.csv"
PRICE = 0.25


def month():
    """The measured home's first month on 80% credit; the simulated home's where it is absent."""
    days = HISTORY_DAYS + CASE_DAYS
    household = read_household(MEASURED) if MEASURED.exists() else simulated_home(days)
    return next(c for c in cases(household, Setting.WHOLE_HOUSE) if c.credit_share == 0.8)


@dataclass
class Outcome:
    allowed: np.ndarray
    drawn_kwh: float
    opening: float
    balance: float
    lit_days: float
    messages: list
    # The day and entity of each command.
    switched_off: list
    switched_on: list


async def replay(home, case, mode):
    """Live the month. People heed pauses; a home with no credit goes dark."""
    hass, names = home.hass, case.appliances
    phone = async_mock_service(hass, "notify", "mobile_app_phone")
    calls = async_capture_events(hass, EVENT_CALL_SERVICE)
    sources = [*(f"sensor.{name}_energy" for name in names), GRID]
    recorded = list(np.concatenate((case.history, [case.history.sum(0) + case.other_history])))
    recorded = [days.reshape(-1, 4).sum(axis=1).tolist() for days in recorded]
    await _install_plugs(home, names)
    for source, hours in zip(sources, recorded, strict=True):
        await home.import_hours(source, hours)
        await home.set(source, 1000)
    opening = round(case.credit * PRICE, 2)
    await _set_up(home, case, opening)
    await home.set_mode(mode)

    titles = [subentry.title for subentry in home.entry.subentries.values()]
    flags = [home.entity("allowed", title).entity_id for title in titles]
    switches = [f"input_boolean.{name}" for name in names] if mode == "switch" else flags
    allowed = np.zeros(case.demand.shape, dtype=bool)
    meters, hour, lit = np.zeros(len(sources)), np.zeros(len(sources)), 0
    for day, slot in np.ndindex(case.other.shape):
        if meters[-1] * PRICE >= opening:
            break
        allowed[:, day, slot] = await _once_switched(home, switches, flags)
        used = case.demand[:, day, slot] * allowed[:, day, slot]
        used = np.append(used, used.sum() + case.other[day, slot])
        meters, hour, lit = meters + used, hour + used, lit + 1
        if slot % 4 == 3:
            recorded = [[*hours, kwh] for hours, kwh in zip(recorded, hour.tolist(), strict=True)]
            hour = np.zeros(len(sources))
        if slot == 95:
            midnight = START + timedelta(days=day + 1)
            await _record_day(home, zip(sources, recorded, strict=True), midnight)
        home.freezer.move_to(START + timedelta(minutes=15 * lit))
        for source, reading in zip(sources, meters, strict=True):
            hass.states.async_set(source, f"{1000 + reading:.6f}", {"unit_of_measurement": "kWh"})
        async_fire_time_changed(hass)
        await home.settle()
    await home.wait(minutes=2)

    def commands(service):
        return [
            (call.time_fired.date(), call.data["service_data"]["entity_id"])
            for call in calls
            if (call.data["domain"], call.data["service"]) == ("input_boolean", service)
        ]

    return Outcome(
        allowed=allowed,
        drawn_kwh=float(meters[-1]),
        opening=opening,
        balance=home.value("balance"),
        lit_days=lit / 96,
        messages=[text for call in phone if (text := call.data["message"]) != "clear_notification"],
        switched_off=commands("turn_off"),
        switched_on=commands("turn_on"),
    )


async def _once_switched(home, switches, flags):
    """Which switches are on, once those that come back some seconds apart have had the time."""

    def are_on(entities):
        return [home.hass.states.is_state(entity, "on") for entity in entities]

    for _ in switches:
        if are_on(switches) != are_on(flags):
            await home.wait(seconds=10)
    return are_on(switches)


async def _record_day(home, hours_by_source, midnight):
    for source, hours in hours_by_source:
        await home.import_hours(source, hours, midnight, newest=24)


async def _install_plugs(home, names):
    """Give each appliance a device with a switch and a meter, listed in the Energy dashboard."""
    hass, registry = home.hass, er.async_get(home.hass)
    switches = {name: {"initial": True} for name in names}
    assert await async_setup_component(hass, "input_boolean", {"input_boolean": switches})
    plugs = MockConfigEntry(domain="plugs")
    plugs.add_to_hass(hass)
    for name in names:
        device = dr.async_get(hass).async_get_or_create(
            config_entry_id=plugs.entry_id,
            identifiers={("plugs", name)},
            name=name.replace("_", " ").capitalize(),
        )
        registry.async_update_entity(f"input_boolean.{name}", device_id=device.id)
        registry.async_get_or_create(
            "sensor", "plugs", name, suggested_object_id=f"{name}_energy", device_id=device.id
        )
    grid = {"type": "grid", "stat_energy_from": GRID, "number_energy_price": PRICE}
    devices = [{"stat_consumption": f"sensor.{name}_energy"} for name in names]
    manager = await async_get_manager(hass)
    await manager.async_update({"energy_sources": [grid], "device_consumption": devices})


def suggested(form):
    """What a form's fields are filled with."""
    return {
        str(key): key.description["suggested_value"]
        for key in form["data_schema"].schema
        if key.description
    }


async def _set_up(home, case, opening):
    flow = home.hass.config_entries.flow
    form = await flow.async_init(DOMAIN, context={"source": "user"})
    wallet = {
        "opening_balance": f"{opening:.2f}",
        "next_top_up": home.day(CASE_DAYS - 1),
        "notify_targets": ["notify.mobile_app_phone"],
    }
    form = await flow.async_configure(form["flow_id"], suggested(form) | wallet)
    form = await flow.async_configure(form["flow_id"], suggested(form))
    ranked = suggested(form)["appliances"]
    essential = [source for source, flag in zip(ranked, case.essential, strict=True) if flag]
    answers = {"appliances": ranked, "essential": essential, "switch_back_on": ranked}
    home.entry = (await flow.async_configure(form["flow_id"], answers))["result"]
    await home.settle()
