"""The cost of planning."""

import gc
import tracemalloc
from collections.abc import Awaitable, Callable
from statistics import median
from time import perf_counter
from timeit import timeit

import numpy as np
from homeassistant.components.recorder.statistics import statistics_during_period
from homeassistant.core import HomeAssistant
from homeassistant.helpers.recorder import get_instance
from homeassistant.util import dt as dt_util
from scipy.optimize import linprog

from custom_components.prepaid_energy.coordinator import WalletEntry
from custom_components.prepaid_energy.engine import afg
from custom_components.prepaid_energy.engine.history import history_start

_ROUNDS = 15


def afg_speedup() -> float:
    """Time both solvers on the same seeded problems of 20 appliances by 31 days."""
    return median(_speedup(np.random.default_rng(seed)) for seed in range(_ROUNDS))


def _speedup(random: np.random.Generator) -> float:
    cost = random.uniform(0.05, 2.0, (20, 31))
    weights = afg.priority_weights(range(1, 21))
    credit = 0.8 * float(cost.sum())
    value, row = -np.repeat(weights / 31, 31), cost.reshape(1, -1)
    solver = timeit(lambda: linprog(value, A_ub=row, b_ub=[credit], bounds=(0, 1)), number=3) / 3
    return solver / (timeit(lambda: afg.enable_shares(cost, weights, credit), number=300) / 300)


async def _async_ratio(
    ours: Callable[[], Awaitable[object]], yardstick: Callable[[], Awaitable[object]], rounds: int
) -> float:
    """Alternate the two, so that the machine's moods touch both."""
    ratios = []
    for _ in range(rounds):
        seconds = []
        for run in (ours, yardstick):
            gc.collect()
            start = perf_counter()
            await run()
            seconds.append(perf_counter() - start)
        ratios.append(seconds[0] / seconds[1])
    return median(ratios)


async def async_plan_over_query(hass: HomeAssistant, entry: WalletEntry) -> float:
    """Time a whole plan, entities written, against only fetching its 28 days of statistics."""
    wallet = entry.runtime_data
    settings = wallet.config.settings
    start = dt_util.utc_from_timestamp(history_start(wallet.state.today, settings.zone))

    def query() -> object:
        ids, units = set(settings.measured_by), {"energy": "kWh"}
        return statistics_during_period(hass, start, None, ids, "hour", units, {"change"})

    return await _async_ratio(
        wallet.planner.async_replan,
        lambda: get_instance(hass).async_add_executor_job(query),
        _ROUNDS,
    )


async def async_growth(small: WalletEntry, large: WalletEntry) -> tuple[float, float]:
    """Return how a whole plan's time, and its peak memory, grow from one wallet to the other."""
    plans = large.runtime_data.planner.async_replan, small.runtime_data.planner.async_replan

    async def ten_small_plans() -> None:
        # One alone would end before paying for the garbage that it leaves to be collected.
        for _ in range(10):
            await small.runtime_data.planner.async_replan()

    time = 10 * await _async_ratio(
        large.runtime_data.planner.async_replan, ten_small_plans, rounds=7
    )
    peaks = []
    for plan in plans:
        tracemalloc.start()
        await plan()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    return time, peaks[0] / peaks[1]
