"""The cost of one reading of each kind of meter, with the work that it leaves for later."""

import asyncio
from statistics import median
from time import thread_time

from homeassistant.core import HomeAssistant

from custom_components.prepaid_energy.coordinator import WalletCoordinator

from . import rig

_APPLIANCES = 20
# A minute of a sensor that reports each second, after which the wallet takes in what it holds.
_READINGS = 60
_ROUNDS = 41
_WATTS = {"unit_of_measurement": "W"}
# What each reading adds. A slow counter's steps are too large to merge, so each is charged alone.
_STEPS = {"fast counter": 0.0001, "slow counter": 0.1, "power": 0.5}


async def async_each_over_utility_meter(hass: HomeAssistant) -> dict[str, float]:
    """Return the ratio for each kind of meter, on the house and on an appliance."""
    theirs = await rig.async_add_yardstick(hass)
    ratios = {}
    for kind, step in _STEPS.items():
        name = kind.replace(" ", "_")
        appliance, *_, house = rig.sources(name, _APPLIANCES)
        await rig.async_add_meters(hass, name, _APPLIANCES)
        if kind == "power":
            for source in (appliance, house):
                hass.states.async_set(source, "500", _WATTS)
        # Ample credit, or the slow counter's first minute would end in a pause.
        entry = await rig.async_add_wallet(hass, rig.wallet_entry(name, _APPLIANCES, credit=1e5))
        wallet = entry.runtime_data
        for place, source in (("house", house), ("appliance", appliance)):
            ratios[f"{kind}, {place}"] = median(
                [
                    await _async_seconds(hass, source, step, wallet)
                    / await _async_seconds(hass, theirs, step)
                    for _ in range(_ROUNDS)
                ]
            )
        _check_charged(hass, wallet, house, counter=kind != "power")
        await hass.config_entries.async_remove(entry.entry_id)
    rig.check_yardstick(hass)
    return ratios


async def _async_seconds(
    hass: HomeAssistant, source: str, step: float, wallet: WalletCoordinator | None = None
) -> float:
    """Return the processor time of a minute's readings, and of the engine's taking them in."""
    if wallet:
        await wallet.async_refresh()
    if (state := hass.states.get(source)) is None:
        raise RuntimeError(f"{source} has no state")
    values = [f"{float(state.state) + step * n:.6f}" for n in range(1, _READINGS + 1)]
    attributes = dict(state.attributes)
    start = thread_time()
    for value in values:
        hass.states.async_set(source, value, attributes)
        await asyncio.sleep(0)
    if wallet:
        # Asking for the state has the engine work through what is held.
        _ = wallet.state
    return thread_time() - start


def _check_charged(
    hass: HomeAssistant, wallet: WalletCoordinator, house: str, *, counter: bool
) -> None:
    """Refuse a figure that is low because energy was dropped."""
    charged = sum(page.kwh for page in wallet.state.wallet.ledger.pages)
    shown = float(state.state) - rig.FIRST_KWH if (state := hass.states.get(house)) else 0.0
    if not charged > 0 or (counter and abs(charged - shown) > 1e-6):
        raise RuntimeError(f"{house} was charged {charged} kWh")
