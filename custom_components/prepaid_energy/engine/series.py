"""Mend one source's hourly statistics. What cannot be known is NaN, never zero."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
from numpy.typing import NDArray

from .days import DAY, HOUR, day_end, day_of, day_start
from .limits import MAX_KW, possible_kwh

type Floats = NDArray[np.float64]

_FREAK_KWH = 10.0


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """A source's rows in order: each one's start and kWh."""

    start: Floats
    kwh: Floats
    # A counter's first row after a gap carries the whole gap; a power sensor's does not.
    counter: bool = True


def hourly(series: Series, first: float, hours: int, zone: tzinfo, *, typical: bool) -> Floats:
    """Return the kWh of each hour from `first`.

    With `typical`, for forecasts, leave out what was really or perhaps used but would mislead:
    the total of a long gap, and a lone hour far above all others.
    """
    result = np.full(hours, np.nan)
    if not len(series.start):
        return result
    start, end = series.start.copy(), series.start + HOUR
    kwh = _net_dips(series.kwh) if series.counter else np.maximum(series.kwh, 0.0)
    spacing = np.diff(start)
    daily = len(spacing) > 0 and DAY - HOUR <= spacing.min() <= DAY + HOUR
    if daily:
        days = [day_of(at, zone) for at in start]
        start = np.ceil(np.array([day_start(day, zone) for day in days]) / HOUR) * HOUR
        end = np.ceil(np.array([day_end(day, zone) for day in days]) / HOUR) * HOUR
    if series.counter and not (daily and typical):
        start[1:] = end[:-1]
    length = np.maximum(np.rint((end - start) / HOUR).astype(np.int64), 1)
    rate = kwh / length
    good = (rate >= 0) & (rate <= MAX_KW)
    for row in np.flatnonzero(length > 1):
        good[row] &= kwh[row] <= possible_kwh(length[row] * HOUR)
    if len(rate) > 1 and good[1:].any():
        # A series' first row is measured from zero, so it may be the meter's whole reading.
        good[0] &= kwh[0] <= max(3 * kwh[1:][good[1:]].max(), _FREAK_KWH / 2)
    if typical and not daily:
        good &= length <= 24
        if good.sum() > 48:
            good &= rate <= max(_FREAK_KWH, 5 * np.partition(rate[good], -4)[-4])
    length = length[good]
    offsets = np.arange(length.sum()) - np.repeat(np.cumsum(length) - length, length)
    index = np.repeat(np.rint((start[good] - first) / HOUR).astype(np.int64), length) + offsets
    inside = (index >= 0) & (index < hours)
    result[index[inside]] = np.repeat(rate[good], length)[inside]
    return result


def _net_dips(changes: Floats) -> Floats:
    """Cancel a fall against the neighbouring hour that mirrors it."""
    kwh = changes.copy()
    for row in np.flatnonzero(kwh < 0):
        near = [n for n in (row + 1, row - 1) if 0 <= n < len(kwh) and kwh[n] + kwh[row] >= 0]
        if near:
            kwh[max(near, key=kwh.__getitem__)] += kwh[row]
            kwh[row] = 0.0
    return kwh
