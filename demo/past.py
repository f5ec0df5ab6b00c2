"""Give the wallet some simulated days behind it, so that its chart has a past."""

import time
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from custom_components.prepaid_energy.const import DOMAIN
from custom_components.prepaid_energy.engine.codec import encode
from custom_components.prepaid_energy.engine.controller import open_wallet, step
from custom_components.prepaid_energy.engine.days import DAY, HOUR
from custom_components.prepaid_energy.engine.events import EnergyUsed
from custom_components.prepaid_energy.engine.money import exact
from custom_components.prepaid_energy.engine.settings import Appliance, Mode, Settings
from custom_components.prepaid_energy.engine.tariff import Tariff
from custom_components.prepaid_energy.wallet import VERSION, Stored

from .configuration import SIMULATION_FILE, write_store
from .home import GRID_METER, PRICE, TIME_ZONE
from .simulated_home.history import meter_id
from .simulated_home.simulation import Simulation

_DAYS = 4


def write_past(folder: Path, entry: dict[str, Any], balance: float, mode: Mode) -> None:
    """Store the wallet as if it had followed the meters for some days, down to this balance."""
    simulation = Simulation.read(folder / SIMULATION_FILE)
    appliances = tuple(
        Appliance(id=subentry["subentry_id"], source=subentry["data"]["source"])
        for subentry in entry["subentries"]
    )
    settings = Settings(
        zone=TIME_ZONE, tariff=Tariff(price=PRICE), appliances=appliances, grid=(GRID_METER,)
    )
    now = time.time()
    start = now - _DAYS * DAY
    spent = simulation.drawn(start, now)[simulation.grid] * PRICE
    due = date.fromisoformat(entry["data"]["next_top_up"])
    state = open_wallet(settings, start, exact(round(balance + spent, 2)), due)
    while (since := state.now) < now:
        until = min((since // HOUR + 1) * HOUR, now)
        kwh = {meter_id(key): used for key, used in simulation.drawn(since, until).items()}
        state, _ = step(settings, state, until, EnergyUsed(since, kwh))
    stored = Stored(state=replace(state, mode=mode), unit=entry["data"]["wallet_unit"])
    write_store(folder, f"{DOMAIN}.{entry['entry_id']}", encode(stored), VERSION)
