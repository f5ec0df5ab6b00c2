"""Mend one source's statistics. What cannot be known is NaN, never zero."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np
from numpy.typing import NDArray

from .days import DAY, HOUR, day_end, day_of, day_start
from .limits import MAX_KW, possible_kwh

type Floats = NDArray[np.float64]

_FREAK_KWH = 10.0
# What is believed of a first row whatever follows it: an hour's, and a day's.
_FIRST_KWH = (5.0, 50.0)


@dataclass(frozen=True, slots=True, eq=False)
class Series:
    """A source's rows in order: each one's start and kWh."""

    start: Floats
    kwh: Floats
    # A counter's first row after a gap carries the whole gap; a power sensor's does not.
    counter: bool = True
    # Rows that were recorded while we were not watching, the power was off or the source misled.
    doubted: NDArray[np.bool_] | None = None

    def before(self, end: float) -> Series:
        """Return the rows that start before a time."""
        rows = slice(int(np.searchsorted(self.start, end)))
        doubted = None if self.doubted is None else self.doubted[rows]
        return Series(self.start[rows], self.kwh[rows], self.counter, doubted)

    def is_daily(self, zone: tzinfo) -> bool:
        """Tell whether each row is a whole day's."""
        if len(self.start) > 1 and self.start[1] - self.start[0] < DAY - HOUR:
            return False
        closest = np.diff(self.start).min(initial=np.inf)
        if not self.counter or not len(self.start) or closest < DAY - HOUR:
            return False
        return bool(closest <= DAY + HOUR) or all(
            at == day_start(day_of(at, zone), zone) for at in self.start.tolist()
        )


def hourly(series: Series, first: float, hours: int, zone: tzinfo, *, typical: bool) -> Floats:
    """Return the kWh of each hour from `first`.

    With `typical`, for forecasts, leave out what was really or perhaps used but would mislead:
    doubted rows, the total of a long gap, and a lone hour far above all others.
    """
    result = np.full(hours, np.nan)
    if not len(series.start):
        return result
    start, end = series.start.copy(), series.start + HOUR
    kwh = _net_dips(series.kwh) if series.counter else np.maximum(series.kwh, 0.0)
    if daily := series.is_daily(zone):
        days = [day_of(at, zone) for at in start]
        start = np.array([day_start(day, zone) for day in days])
        end = np.array([day_end(day, zone) for day in days])
    if series.counter and not (daily and typical):
        start[1:] = end[:-1]
    length = np.maximum(np.rint((end - start) / HOUR).astype(np.int64), 1)
    rate = kwh / length
    good = (rate >= 0) & (rate <= MAX_KW)
    for row in np.flatnonzero(length > 1):
        good[row] &= kwh[row] <= possible_kwh(length[row] * HOUR)
    if kwh[0] > _FIRST_KWH[daily] and good[1:].any():
        # A series' first row is measured from zero, so it may be the meter's whole reading.
        good[0] &= kwh[0] <= 3 * kwh[1:][good[1:]].max()
    if typical and series.doubted is not None:
        good &= ~series.doubted
    if typical and not daily:
        good &= length <= 24
        if (rate > _FREAK_KWH).any() and good.sum() > 48:
            good &= rate <= max(_FREAK_KWH, 5 * np.partition(rate[good], -4)[-4])
    # A row that starts between two of our hours goes to the later.
    index, rate, length = (
        np.ceil((start[good] - first) / HOUR).astype(np.int64),
        rate[good],
        length[good],
    )
    if (total := int(length.sum())) > len(length):
        index = np.repeat(index - np.cumsum(length) + length, length) + np.arange(total)
        rate = np.repeat(rate, length)
    inside = (index >= 0) & (index < hours)
    result[index[inside]] = rate[inside]
    return result


def _net_dips(changes: Floats) -> Floats:
    """Cancel a fall against the rise that mirrors it, however long the counter stayed down."""
    kwh = changes.copy()
    for row in np.flatnonzero(kwh < 0):
        after = row + 1 + int(np.argmax(kwh[row + 1 :] != 0)) if row + 1 < len(kwh) else row + 1
        near = [n for n in (after, row - 1) if 0 <= n < len(kwh) and kwh[n] + kwh[row] >= 0]
        if near:
            kwh[max(near, key=kwh.__getitem__)] += kwh[row]
            kwh[row] = 0.0
    return kwh
