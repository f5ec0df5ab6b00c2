"""The meters' readings and the plugs' positions, moving on in real time."""

import asyncio
import logging
import time
from datetime import timedelta
from pathlib import Path
from typing import TypedDict

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.storage import Store
from homeassistant.helpers.update_coordinator import CoordinatorEntity, DataUpdateCoordinator

from .history import import_history
from .simulation import Simulation

DOMAIN = "simulated_home"

type MetersEntry = ConfigEntry[Meters]


class Readings(TypedDict):
    """The home at one moment."""

    at: float  # epoch seconds
    kwh: dict[str, float]
    off: list[str]


class Meters(DataUpdateCoordinator[Readings]):
    """Counts on from the stored readings, as a home goes on drawing during a restart."""

    simulation: Simulation

    def __init__(self, hass: HomeAssistant, entry: MetersEntry) -> None:
        super().__init__(
            hass,
            logging.getLogger(__name__),
            config_entry=entry,
            name=DOMAIN,
            update_interval=timedelta(seconds=10),
        )
        self._store = Store[Readings](hass, 1, DOMAIN)
        self._moving_on = asyncio.Lock()

    async def async_switch(self, key: str, *, on: bool) -> None:
        """Switch a plug."""
        await self._async_move_on({key: on})
        self.async_update_listeners()

    async def _async_setup(self) -> None:
        path = Path(self.hass.config.path(f"{DOMAIN}.json"))
        self.simulation = await self.hass.async_add_executor_job(Simulation.read, path)
        if stored := await self._store.async_load():
            self.data = stored
            return
        now = time.time()
        import_history(self.hass, self.simulation, now)
        self.data = Readings(at=now, kwh=self.simulation.drawn(self.simulation.start, now), off=[])

    async def _async_update_data(self) -> Readings:
        await self._async_move_on({})
        return self.data

    async def _async_move_on(self, switched: dict[str, bool]) -> None:
        async with self._moving_on:
            last = self.data
            now = max(time.time(), last["at"])
            drawn = self.simulation.drawn(last["at"], now, last["off"])
            readings = Readings(
                at=now,
                kwh={key: last["kwh"][key] + kwh for key, kwh in drawn.items()},
                off=[key for key in drawn if not switched.get(key, key not in last["off"])],
            )
            # Stored before it is shown, so that no meter runs backwards after a crash.
            await self._store.async_save(readings)
            self.data = readings


class MeterEntity(CoordinatorEntity[Meters]):
    """An entity of the grid meter's device or of an appliance's."""

    _attr_has_entity_name = True

    def __init__(self, meters: Meters, key: str, entity_id: str) -> None:
        super().__init__(meters)
        self.key = key
        self.entity_id = self._attr_unique_id = entity_id
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, key)}, name=meters.simulation.names[key], model="Simulated"
        )
