"""A home for tests to live in: its clock, meters, statistics and wallet, through public means."""

from datetime import UTC, datetime, timedelta

from homeassistant.components.recorder.models import StatisticMeanType
from homeassistant.components.recorder.statistics import (
    async_add_external_statistics,
    async_import_statistics,
)
from homeassistant.config_entries import ConfigSubentryData
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_time_changed
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

# Importing it also makes Home Assistant find our custom_components before the plugin's.
from custom_components.prepaid_energy.const import DOMAIN

START = datetime(2026, 2, 2, tzinfo=UTC)
GRID = "sensor.grid"


def appliance(name, priority=1, **data):
    """An appliance measured by `sensor.<name>`, unless told otherwise."""
    data = {"source": f"sensor.{name.lower()}", "priority": priority, **data}
    return ConfigSubentryData(data=data, subentry_type="appliance", title=name, unique_id=None)


class Home:
    def __init__(self, hass, freezer):
        self.hass = hass
        self.freezer = freezer
        self.entry = None
        self.activities = []

    async def async_start(self):
        self.freezer.move_to(START)
        await self.hass.config.async_set_time_zone("Europe/London")
        self.hass.config.currency = "GBP"
        self.hass.bus.async_listen(EVENT_STATE_CHANGED, self._note_activity)

    @callback
    def _note_activity(self, event):
        old, new = event.data["old_state"], event.data["new_state"]
        restored = old is None or old.state == "unavailable"
        if new and new.attributes.get("event_type") and not restored:
            self.activities.append(dict(new.attributes))

    def activity(self, event_type):
        return [seen for seen in self.activities if seen["event_type"] == event_type]

    def day(self, ahead):
        return (dt_util.now().date() + timedelta(days=ahead)).isoformat()

    async def add_wallet(self, *appliances, title="Home", **data):
        """Add 100.00 at 0.50 a kWh to last ten days. A setting of None is left out."""
        data = {
            "wallet_unit": "money",
            "opening_balance": 100.0,
            "grid_energy": [GRID],
            "price": 0.5,
            "top_up_every": "month",
            "next_top_up": self.day(9),
            **data,
        }
        self.entry = MockConfigEntry(
            domain=DOMAIN,
            title=title,
            data={key: value for key, value in data.items() if value is not None},
            subentries_data=appliances,
        )
        self.entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()
        return self.entry

    async def settle(self):
        await self.hass.async_block_till_done()

    async def stop(self):
        assert await self.hass.config_entries.async_unload(self.entry.entry_id)
        await self.settle()

    async def start(self):
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.settle()

    async def restart(self):
        await self.stop()
        await self.start()

    async def wait(self, **duration):
        """Move the clock, and fire what has come due."""
        self.freezer.tick(timedelta(**duration))
        async_fire_time_changed(self.hass)
        await self.settle()

    async def set(self, entity_id, value, unit="kWh", **attributes):
        if unit:
            attributes["unit_of_measurement"] = unit
        self.hass.states.async_set(entity_id, str(value), attributes)
        await self.settle()

    async def read(self, *values, source=GRID, unit="kWh", minutes=5):
        """Report a meter's values, some minutes apart."""
        for value in values:
            await self.wait(minutes=minutes)
            await self.set(source, value, unit)

    async def import_hours(self, source, kwh, end=None, newest=0):
        """Record hourly use up to `end`, or up to this hour. None leaves an hour out.

        With `newest`, the rows before that many are taken to be recorded already.
        """
        end = end or dt_util.utcnow().replace(minute=0, second=0, microsecond=0)
        rows, total = [], 0.0
        for ago, used in zip(range(len(kwh), 0, -1), kwh, strict=True):
            if used is not None:
                total += used
                rows.append({"start": end - timedelta(hours=ago), "sum": total, "state": total})
        external = ":" in source
        metadata = {
            "statistic_id": source,
            "source": source.partition(":")[0] if external else "recorder",
            "name": None,
            "has_sum": True,
            "mean_type": StatisticMeanType.NONE,
            "unit_class": "energy",
            "unit_of_measurement": "kWh",
        }
        add = async_add_external_statistics if external else async_import_statistics
        add(self.hass, metadata, rows[-newest:])
        await async_wait_recording_done(self.hass)

    async def import_days(self, source, daily_kwh):
        """Record days of even use, the last of them ending at this hour."""
        hours = [None if kwh is None else kwh / 24 for kwh in daily_kwh for _ in range(24)]
        await self.import_hours(source, hours)

    async def act(self, action, *, response=False, **data):
        result = await self.hass.services.async_call(
            DOMAIN, action, data, blocking=True, return_response=response
        )
        await self.settle()
        return result

    async def call(self, action, key, name=None, **data):
        """Call one of an entity's own actions."""
        entity_id = self.entity(key, name).entity_id
        await self.hass.services.async_call(
            entity_id.partition(".")[0], action, {"entity_id": entity_id, **data}, blocking=True
        )
        await self.settle()

    async def set_mode(self, mode):
        await self.call("select_option", "mode", option=mode)

    def subentry(self, name):
        return next(found for found in self.entry.subentries.values() if found.title == name)

    def entity(self, key, name=None):
        owner = self.subentry(name).subentry_id if name else None
        return next(
            found
            for found in er.async_entries_for_config_entry(
                er.async_get(self.hass), self.entry.entry_id
            )
            if found.translation_key == key and found.config_subentry_id == owner
        )

    def device(self, name):
        return self.entity("allowed", name).device_id

    def state(self, key, name=None):
        return self.hass.states.get(self.entity(key, name).entity_id)

    def value(self, key, name=None):
        return float(self.state(key, name).state)

    def allowed(self, name):
        return self.state("allowed", name).state == "on"

    def reason(self, name):
        return self.state("allowed", name).attributes["reason"]

    def repairs(self):
        issues = ir.async_get(self.hass).issues.values()
        return sorted(issue.translation_key for issue in issues if issue.domain == DOMAIN)
