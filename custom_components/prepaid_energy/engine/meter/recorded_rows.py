"""Weigh the recorder's rows against each other, and mark those that say nothing about demand."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..days import DAY, HOUR, MINUTE
from ..series import Floats, Series
from .counter import Counter
from .meters import Meters
from .standing import Gap

type _Mask = NDArray[np.bool_]

_IDLE_KW = 0.002
# Longer than the sun is up.
ALL_DAY = 20 * HOUR
_SHORTEST_MADE_UP_RUN = 8
_FEWEST_FALLS = 6
# An hour's row is there by this long after it began.
_COMPILED = 2 * HOUR
# The recorder runs on after our last save, and starts before we do.
_STOP_MARGIN = 10 * MINUTE


def weigh_records(
    grid: Collection[str], series: Mapping[str, Series], meters: Meters, now: float
) -> dict[str, Series]:
    """Return the sources' rows with stops, power cuts and faults marked as doubted."""
    house = {source: _without_waiting(rows) for source, rows in series.items() if source in grid}
    hours, total = house_total(house.values())
    plugs = {
        source: _with_idle_hours(rows, hours, now) if vanishes(rows) else rows
        for source, rows in series.items()
        if source not in grid
    }
    cuts = [
        gap
        for gap in _unusual_darkness(hours, total)
        if gap.end - gap.start >= ALL_DAY or all(_is_lifeless(r, gap) for r in plugs.values())
    ]
    stops = [stop for stop in meters.stops if stop.end - stop.start >= HOUR]
    weighed = {}
    for source, rows in (house | plugs).items():
        gaps = [
            *meters.gaps_of(source, now),
            *(_no_total(rows) if rows.counter else _made_up(rows)),
        ]
        if source in house and _are_differences(rows, meters.counters.get(source)):
            gaps.append(Gap(float(rows.start[0]), now))
        if late := meters.statistics.get(source):
            gaps += _unfinished(rows, late.heard_at)
        else:
            gaps += [stop for stop in stops if _is_lifeless(rows, stop, _STOP_MARGIN)]
        gaps += [cut for cut in cuts if source in house or _is_lifeless(rows, cut)]
        weighed[source] = _with_gaps(rows, gaps) if gaps else rows
    return weighed


def for_time_running(rows: Series, five_minutes: Floats) -> Series:
    """Scale a vanishing sensor's hours to the part with a value, given its five-minute rows."""
    first, after = np.searchsorted(five_minutes, (rows.start, rows.start + HOUR))
    known = (rows.start >= five_minutes[0]) & (after > first)
    share = np.where(known, (after - first) / 12, 1.0)
    # Older runs began and ended within their hours much as these did.
    breaks = np.diff(rows.start, prepend=-np.inf, append=np.inf) > HOUR
    edge = breaks[:-1] | breaks[1:]
    if (edge & known).any():
        share[edge & ~known] = share[edge & known].mean()
    return replace(rows, kwh=rows.kwh * share)


def vanishes(rows: Series) -> bool:
    """Tell whether a power sensor has rows only while its appliance runs."""
    if rows.counter or (np.abs(rows.kwh) <= _IDLE_KW).mean() > 1 / 3:
        return False
    runs = np.count_nonzero(np.diff(rows.start) > HOUR) + 1
    return bool(len(rows.start) < (24 * runs if runs > 1 else 12))


def house_total(house: Collection[Series]) -> tuple[Floats, Floats]:
    """Add the registers up. A counter's fall shows no use, but is no sign of export either."""
    if not house:
        return np.empty(0), np.empty(0)
    kwh = np.concatenate([np.maximum(r.kwh, 0.0) if r.counter else r.kwh for r in house])
    hours, index = np.unique(np.concatenate([rows.start for rows in house]), return_inverse=True)
    return hours, np.bincount(index, kwh).astype(float)


def runs_of(mask: _Mask) -> list[tuple[int, int]]:
    """Return the first index of each run of True, and the one after its last."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


def _unusual_darkness(hours: Floats, total: Floats) -> Iterator[Gap]:
    """Find when the house meter showed nothing, unless that is how this home lives."""
    runs = runs_of(total <= 0)
    rare = bool(runs) and len(runs) <= (hours[-1] + HOUR - hours[0]) / DAY / 3
    for first, after in runs:
        last = after == len(hours)
        gap = Gap(float(hours[first]), float(hours[-1] + HOUR if last else hours[after]))
        exported = bool((total[first:after] < 0).any())
        if gap.end - gap.start >= ALL_DAY:
            if rare or last or exported or len(runs) <= 2:
                yield gap
        elif rare and not exported:
            yield gap


def _is_lifeless(rows: Series, gap: Gap, margin: float = 0.0) -> bool:
    """Tell whether the hours within a span are what a source that said nothing would leave."""
    first, after = np.searchsorted(rows.start, (gap.start + margin, gap.end - margin - HOUR + 1))
    kwh = rows.kwh[first:after]
    return not len(kwh) or bool(not kwh.any() if rows.counter else np.ptp(kwh) < 1e-9)


def _no_total(rows: Series) -> list[Gap]:
    """Find a counter that loses most of what it gains, hour after hour."""
    falls = np.flatnonzero(rows.kwh < 0)
    if len(falls) < _FEWEST_FALLS:
        return []
    kwh = rows.kwh[falls[0] : falls[-1] + 1]
    if 4 * len(falls) < len(kwh) or -kwh[kwh < 0].sum() < kwh.sum():
        return []
    return [Gap(float(rows.start[falls[0]] - HOUR), float(rows.start[falls[-1]] + HOUR))]


def _are_differences(rows: Series, counter: Counter | None) -> bool:
    """Tell whether the rows hold only how each day's total differed from the last."""
    if counter is None or counter.cycle is not None or not rows.counter:
        return False
    moved = rows.kwh != 0
    kwh, apart = rows.kwh[moved], np.diff(rows.start[moved])
    if not len(kwh) or (len(apart) and np.median(apart) < ALL_DAY):
        return False
    if counter.period:
        return bool(np.quantile(kwh, 0.25) < counter.level / 3)
    return bool(4 * np.count_nonzero(kwh < 0) >= len(kwh) > 1)


def _made_up(rows: Series) -> Iterator[Gap]:
    """Find a power that the recorder held for far longer than the sensor ever has."""
    same = (np.abs(np.diff(rows.kwh)) < 1e-9) & (rows.kwh[1:] > 10 * _IDLE_KW)
    if np.count_nonzero(same) < _SHORTEST_MADE_UP_RUN - 1:
        return
    runs = sorted(runs_of(same), key=lambda run: run[0] - run[1])
    usual = runs[2][1] - runs[2][0] + 1 if len(runs) > 2 else 1
    others = len(same) - sum(after - first for first, after in runs[:2])
    for first, after in runs[:2]:
        length = after - first + 1
        if length >= max(_SHORTEST_MADE_UP_RUN, 2 * usual) and others >= max(2 * length, 72):
            yield Gap(float(rows.start[first]), float(rows.start[after] + HOUR))


def _unfinished(rows: Series, heard_at: float) -> list[Gap]:
    """Find a supplier's last row, if it was left hours short of the end of its day."""
    start = float(rows.start[-1])
    return [Gap(start, start + HOUR)] if start + HOUR < heard_at < start + ALL_DAY else []


def _without_waiting(rows: Series) -> Series:
    """Drop the empty hours of a counter that reports a whole day at once."""
    moved = rows.kwh != 0
    count = np.count_nonzero(moved)
    if not rows.counter or not 2 < count < len(moved) / 12:
        return rows
    daily = np.diff(rows.start[moved]).min() >= ALL_DAY
    return Series(rows.start[moved], rows.kwh[moved]) if daily else rows


def _with_idle_hours(rows: Series, watched: Floats, now: float) -> Series:
    """Put zeros in the hours that a vanishing sensor has no row for, but the house meter has."""
    end = now - _COMPILED
    if end - rows.start[-1] > max(2 * DAY, 2 * np.diff(rows.start).max(initial=0.0)):
        end = rows.start[-1]
    idle = np.setdiff1d(np.arange(rows.start[0], end, HOUR), rows.start)
    if np.isin(rows.start, watched).all():
        idle = idle[np.isin(idle, watched)]
    start = np.concatenate((rows.start, idle))
    order = np.argsort(start)
    return Series(start[order], np.concatenate((rows.kwh, np.zeros_like(idle)))[order], False)


def _with_gaps(rows: Series, gaps: list[Gap]) -> Series:
    kwh, doubted = rows.kwh.copy(), np.zeros(len(rows.kwh), dtype=np.bool_)
    for gap in gaps:
        first, after = np.searchsorted(rows.start, (gap.start - HOUR + 1, gap.end))
        if gap.false_kw is not None:
            start = rows.start[first:after]
            hours = (np.minimum(start + HOUR, gap.end) - np.maximum(start, gap.start)) / HOUR
            kwh[first:after] = np.maximum(kwh[first:after] - gap.false_kw * hours, 0.0)
            continue
        doubted[first:after] = True
        # A counter's first row since may carry all that it missed.
        if rows.counter and not (after and rows.start[after - 1] + HOUR > gap.end):
            doubted[after : after + 1] = True
    return replace(rows, kwh=kwh, doubted=doubted)
