"""The past weeks' demand, by appliance, day and clock hour."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..days import HOUR, day_start
from ..series import Floats, Series, hourly
from ..settings import Settings

HISTORY_DAYS = 28
# Turned down by four degrees when it is twelve colder outside, heating still takes two thirds.
TURNED_DOWN = 2 / 3
# What a pause saves changes with the weather, so it is judged by the last few days.
_PAUSED_HALF_LIFE_DAYS = 3


@dataclass(frozen=True, slots=True)
class Withheld:
    """A time that we paused an appliance, and its usual kWh by clock hour as then expected."""

    appliance: str
    start: float
    end: float
    usual: tuple[float, ...]


@dataclass(frozen=True, slots=True, eq=False)
class History:
    """The kWh paid for on the days before `today`. Gaps are NaN."""

    today: date
    # By appliance and then everything else, by day, by clock hour.
    kwh: Floats
    # Each import register's share of each clock hour.
    register_shares: Mapping[str, Floats]
    # By row: the kWh used in hours that were wholly paused, and what had been expected in them.
    paused_used: Floats
    paused_expected: Floats


def history_start(today: date, zone: tzinfo, days: int = HISTORY_DAYS) -> float:
    """Return the start of the first hourly row that a history needs."""
    midnight = day_start(today - timedelta(days=days), zone)
    return float(np.ceil(midnight / HOUR) * HOUR)


def build_history(
    settings: Settings,
    today: date,
    series: Mapping[str, Series],
    withheld: Iterable[Withheld],
    days: int = HISTORY_DAYS,
) -> History:
    """Work out each appliance's own demand, and everything else, from the sources' statistics."""
    zone = settings.zone
    first = history_start(today, zone, days)
    # Yesterday's last hour is not compiled by midnight. Leaving it out keeps all of today's
    # plans on one forecast.
    count = int((day_start(today, zone) - first) // HOUR) - 1
    starts = first + HOUR * np.arange(count)
    day, clock = _local_hours(today, zone, first, count)
    day = day + days

    def read(source: str | None) -> Floats:
        if source is None or source not in series:
            return np.full(count, np.nan)
        return hourly(series[source], first, count, zone, typical=True)

    kwh = np.full((len(settings.appliances) + 1, count), np.nan)
    for row, appliance in enumerate(settings.appliances):
        kwh[row] = read(appliance.source)
    _take_out_nested(settings, kwh, clock)
    pauses = [
        (settings.rows[span.appliance], *_paused_hours(span, starts), span.usual)
        for span in withheld
        if span.appliance in settings.rows
    ]
    registers = {source: read(source) for source in settings.grid if source in series}
    registers = {source: use for source, use in registers.items() if not np.isnan(use).all()}
    if registers:
        allowed = np.ones_like(kwh)
        for row, hours, paused, _ in pauses:
            turned_down = settings.appliances[row].pause_temperature is not None
            allowed[row, hours] -= paused * (1 - TURNED_DOWN * turned_down)
        grid = _total_import(list(registers.values()), clock)
        grid = _shape_flat_days(grid, np.nansum(kwh[:-1], axis=0), day)
        _share_out_import(settings, kwh, grid, clock, allowed)
    used, expected = _restore_pauses(kwh, pauses, clock, days - 1 - day)

    by_clock = np.full((len(kwh), days, 24), np.nan)
    by_clock[:, day, clock] = kwh
    return History(today, by_clock, _register_shares(registers, clock), used, expected)


@lru_cache(maxsize=64)
def _local_hours(
    today: date, zone: tzinfo, first: float, count: int
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return each hour's day, counted from today, and its clock hour."""
    local = [datetime.fromtimestamp(first + HOUR * hour, zone) for hour in range(count)]
    day = np.array([moment.toordinal() for moment in local]) - today.toordinal()
    return day, np.array([moment.hour for moment in local])


def _usual(kwh: Floats, clock: NDArray[np.int64]) -> Floats:
    """Return the mean of each clock hour."""
    seen = ~np.isnan(kwh)
    counts = np.bincount(clock[seen], minlength=24)
    mean: Floats = np.bincount(clock[seen], kwh[seen], 24) / np.maximum(counts, 1)
    return mean


def _filled(kwh: Floats, clock: NDArray[np.int64], daily_estimate: float | None = None) -> Floats:
    """Put what is usual, or else what the user estimates, in a row's gaps."""
    gaps = np.isnan(kwh)
    if not gaps.any():
        return kwh
    if gaps.all():
        return np.full_like(kwh, (daily_estimate or 0.0) / 24)
    return np.where(gaps, _usual(kwh, clock)[clock], kwh)


def _total_import(registers: list[Floats], clock: NDArray[np.int64]) -> Floats:
    total: Floats = np.sum([_filled(register, clock) for register in registers], axis=0)
    total[np.isnan(registers).all(axis=0)] = np.nan
    return total


def _shape_flat_days(grid: Floats, measured: Floats, day: NDArray[np.int64]) -> Floats:
    """Where only a day's total is known, put its import in the hours that appliances ran."""

    def daily_mean(kwh: Floats) -> Floats:
        mean: Floats = (np.bincount(day, kwh) / np.maximum(np.bincount(day), 1))[day]
        return mean

    bought, used = daily_mean(grid), daily_mean(measured)
    flat = (daily_mean(np.abs(grid - bought)) < 1e-9) & (
        daily_mean(np.maximum(measured - grid, 0)) > 0
    )
    paid_share = np.divide(bought, used, out=np.ones_like(used), where=used > bought)
    return np.where(flat, measured * paid_share + np.maximum(bought - used, 0.0), grid)


def _take_out_nested(settings: Settings, kwh: Floats, clock: NDArray[np.int64]) -> None:
    gross = kwh.copy()
    for row, appliance in enumerate(settings.appliances):
        if appliance.parent is not None:
            nested = _filled(gross[row], clock, appliance.daily_estimate)
            kwh[settings.rows[appliance.parent]] -= nested
    np.maximum(kwh, 0.0, out=kwh)


def _share_out_import(
    settings: Settings, kwh: Floats, grid: Floats, clock: NDArray[np.int64], allowed: Floats
) -> None:
    """Fill the last row with everything else; where solar paid for some use, scale it down."""
    measured = np.nansum(kwh[:-1], axis=0)
    guessed = np.zeros_like(grid)
    for row, appliance in enumerate(settings.appliances):
        # A paused appliance is taken to be off, or everything else would seem to shrink.
        guess = _filled(kwh[row], clock, appliance.daily_estimate) * allowed[row]
        guessed += np.where(np.isnan(kwh[row]), guess, 0.0)
    kwh[:-1] *= np.divide(grid, measured, out=np.ones_like(grid), where=measured > grid)
    # A guess may overshoot in one hour and fall short in the next, so it is not clipped here.
    kwh[-1] = np.maximum(grid - measured, 0.0) - guessed


def _paused_hours(span: Withheld, starts: Floats) -> tuple[slice, Floats]:
    """Return the hours that a pause touches, and the share of each that it took."""
    hours = slice(*np.searchsorted(starts, (span.start - HOUR, span.end), side="right"))
    overlap = np.minimum(starts[hours] + HOUR, span.end) - np.maximum(starts[hours], span.start)
    return hours, overlap / HOUR


def _restore_pauses(
    kwh: Floats,
    pauses: list[tuple[int, slice, Floats, tuple[float, ...]]],
    clock: NDArray[np.int64],
    days_ago: NDArray[np.int64],
) -> tuple[Floats, Floats]:
    """Put back the demand that pauses held off. Return what was used in them, and expected."""
    used, expected = np.zeros((2, len(kwh)))
    weights = 0.5 ** (days_ago / _PAUSED_HALF_LIFE_DAYS)
    for row, hours, paused, by_clock in pauses:
        measured, usual = kwh[row, hours], np.array(by_clock)[clock[hours]]
        whole = (paused == 1) & ~np.isnan(measured)
        weight = weights[hours][whole]
        used[row] += weight @ measured[whole]
        expected[row] += weight @ usual[whole]
        _restore_demand(measured, paused, usual)
    return used, expected


def _restore_demand(kwh: Floats, paused: Floats, usual: Floats) -> None:
    """Count a pause as what was expected in it, or what was used anyway if that is more."""
    paused = np.where(np.isnan(kwh), 0.0, paused)
    expected = usual * paused
    # In an hour that was paused only in part, the use came while it was allowed.
    missing = expected.sum() - kwh[paused == 1].sum()
    if missing > 0:
        kwh += expected * (missing / expected.sum())


def _register_shares(
    registers: Mapping[str, Floats], clock: NDArray[np.int64]
) -> dict[str, Floats]:
    usual = {source: _usual(kwh, clock) + 1e-9 for source, kwh in registers.items()}
    total = sum(usual.values())
    return {source: kwh / total for source, kwh in usual.items()}
