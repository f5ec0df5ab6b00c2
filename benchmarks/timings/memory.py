"""What a wallet holds after a simulated year."""

import gc
import tracemalloc
from decimal import Decimal
from pathlib import Path

import numpy as np
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

import custom_components.prepaid_energy as integration
from custom_components.prepaid_energy.coordinator import WalletEntry
from custom_components.prepaid_energy.engine import events as ev
from custom_components.prepaid_energy.engine.controller import open_wallet, step
from custom_components.prepaid_energy.engine.days import DAY, HOUR, day_of
from custom_components.prepaid_energy.engine.forecast import make_forecast
from custom_components.prepaid_energy.engine.history import build_history
from custom_components.prepaid_energy.engine.series import Series
from custom_components.prepaid_energy.engine.settings import Settings
from custom_components.prepaid_energy.engine.state import State, withheld
from custom_components.prepaid_energy.wallet import Stored, WalletStore, read_config

from .rig import async_add_wallet, demand

_HOURS = 365 * 24
_HISTORY_HOURS = 29 * 24


async def async_add_year_old_wallet(hass: HomeAssistant, entry: WalletEntry) -> float:
    """Set a wallet up with a year behind it. Return the MB held: data, entities and our code."""
    config = read_config(hass, entry, {})
    stored = Stored(state=_live_a_year(config.settings), unit=config.unit)
    await WalletStore(hass, entry.entry_id).async_save(lambda: stored)
    gc.collect()
    tracemalloc.start()
    await async_add_wallet(hass, entry)
    # The modules were loaded before tracing began, so compile a copy to stand for them.
    files = Path(integration.__file__).parent.rglob("*.py")
    code = [compile(file.read_text(), file, "exec") for file in files]
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    del code
    return held / 1e6


def _live_a_year(settings: Settings) -> State:
    """Drive the controller hour by hour up to now, topping up too little each month."""
    appliances = settings.appliances
    meters = [*(str(appliance.source) for appliance in appliances), *settings.grid]
    kwh = demand(len(appliances), _HISTORY_HOURS + _HOURS)
    starts = dt_util.utcnow().timestamp() // HOUR * HOUR - HOUR * np.arange(kwh.shape[1], 0, -1)
    first = float(starts[_HISTORY_HOURS])
    state = open_wallet(settings, first, Decimal(110), day_of(first + 30 * DAY, settings.zone))
    for hour in range(_HISTORY_HOURS, len(starts)):
        now = float(starts[hour])
        if state.current_plan is None:
            past = slice(hour - _HISTORY_HOURS, hour)
            series = {m: Series(starts[past], kwh[row, past]) for row, m in enumerate(meters)}
            history = build_history(settings, state.today, series, withheld(state))
            state, _ = step(settings, state, now, ev.Forecasted(make_forecast(settings, history)))
        if state.today >= state.wallet.due.day:
            state, _ = step(settings, state, now, ev.TopUpRecorded(Decimal(110)))
        paused = [settings.rows[name] for name in state.rationing.pauses]
        kwh[-1, hour] -= kwh[paused, hour].sum()
        kwh[paused, hour] = 0.0
        used = dict(zip(meters, kwh[:, hour].tolist(), strict=True))
        state, _ = step(settings, state, now + HOUR, ev.EnergyUsed(now, used))
    return state
