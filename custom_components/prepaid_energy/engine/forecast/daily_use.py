"""Each day's total use, from the statistics and, further back, from the diary."""

import zlib
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from ..history import History
from ..series import Floats
from ..settings import Settings
from .diary import DIARY_DAYS, Diary, UseLog

# Less of a day than this says nothing about it.
MIN_HOURS = 18
# Only the largest loads are followed from day to day, which bounds the store and the work.
MOST_FOLLOWED = 20
_EVERYTHING_ELSE = ""
# Below this share of the house, everything else says little about who is in.
_TELLING_SHARE = 0.2


@dataclass(frozen=True, slots=True, eq=False)
class DailyUse:
    """The days up to yesterday. Gaps are NaN."""

    # By row and day.
    kwh: Floats
    # By day: how much the hours differ. An empty home's are all alike.
    bustle: Floats

    def largest(self) -> list[int]:
        """Return the rows that are worth following."""
        totals = np.nansum(self.kwh, axis=1)
        return sorted(np.argsort(-totals, kind="stable")[:MOST_FOLLOWED].tolist())


def daily_use(settings: Settings, history: History, diary: Diary) -> DailyUse:
    """Add up the history's days, and put the diary's earlier ones before them."""
    recent, log = _add_up(history.kwh), diary.use
    days = recent.kwh.shape[1]
    if log is None or log.meters != _meters(settings) or days >= DIARY_DAYS:
        return recent
    first = history.today - timedelta(days=DIARY_DAYS)
    earlier = np.full((len(recent.kwh), DIARY_DAYS - days), np.nan)
    for row, name in enumerate(_names(settings)):
        if name in log.kwh:
            earlier[row] = _from(log, log.kwh[name], first, DIARY_DAYS - days)
    bustle = _from(log, log.bustle, first, DIARY_DAYS - days)
    start = int(np.argmax(np.append(~np.isnan(earlier).all(axis=0), True)))
    return DailyUse(
        np.hstack((earlier[:, start:], recent.kwh)), np.append(bustle[start:], recent.bustle)
    )


def note_use(settings: Settings, history: History, diary: Diary) -> Diary:
    """Write a history's days in the diary."""
    use, names = daily_use(settings, history, diary), _names(settings)
    log = UseLog(
        meters=_meters(settings),
        first=history.today - timedelta(days=len(use.bustle)),
        kwh={names[row]: _plain(use.kwh[row]) for row in use.largest()},
        bustle=_plain(use.bustle),
    )
    return replace(diary, use=log)


def lacks_earlier_use(settings: Settings, history: History, diary: Diary) -> bool:
    """Tell whether the statistics may hold days before the history that the diary has not.

    So it is when the diary is new, is of other meters, or has missed the history's first day:
    after a long stop, or because a supplier's past has since been imported.
    """
    log = diary.use
    if log is None or log.meters != _meters(settings):
        return True
    first = history.today - timedelta(days=history.kwh.shape[1])
    recorded = ((~np.isnan(history.kwh[:, 0])).sum(axis=1) == 24).tolist()
    return any(
        whole and name in log.kwh and np.isnan(_from(log, log.kwh[name], first, 1)[0])
        for name, whole in zip(_names(settings), recorded, strict=True)
    )


def tells_who_is_in(kwh: Floats) -> bool:
    """Tell whether everything else, the last row, is enough of the house to judge it by."""
    return bool(np.nansum(kwh[-1]) > _TELLING_SHARE * np.nansum(kwh))


def _add_up(hours: Floats) -> DailyUse:
    seen = ~np.isnan(hours)
    kwh = np.where(seen, hours, 0.0)
    usual = kwh.sum(axis=1) / np.maximum(seen.sum(axis=1), 1)
    whole = seen.sum(axis=2) >= MIN_HOURS
    filled = np.where(seen, kwh, usual[:, None])
    totals = np.where(whole, np.maximum(filled.sum(axis=2), 0.0), np.nan)
    # A listed heater cycles whether or not anyone is in.
    rows = slice(-1, None) if tells_who_is_in(totals) else slice(None)
    counted = seen[rows].any(axis=0)
    house, count = filled[rows].sum(axis=0) * counted, np.maximum(counted.sum(axis=1), 1)
    variance = (house**2).sum(axis=1) / count - (house.sum(axis=1) / count) ** 2
    bustle = np.sqrt(np.maximum(variance, 0.0)).round(3)
    return DailyUse(totals, np.where(whole[rows].any(axis=0), bustle, np.nan))


def _names(settings: Settings) -> list[str]:
    return [*settings.rows, _EVERYTHING_ELSE]


def _meters(settings: Settings) -> int:
    """Return a checksum of all that decides what each row means."""
    rows = sorted((a.id, a.source, a.parent, a.daily_estimate) for a in settings.appliances)
    return zlib.crc32(repr((sorted(settings.grid), rows)).encode())


def _from(log: UseLog, values: tuple[float | None, ...], first: date, days: int) -> Floats:
    """Return some days of one of the log's columns."""
    skipped = (first - log.first).days
    kept = values[max(skipped, 0) : max(skipped + days, 0)]
    result = np.full(days, np.nan)
    result[max(-skipped, 0) :][: len(kept)] = np.array(kept, dtype=float)
    return result


def _plain(values: Floats) -> tuple[float | None, ...]:
    return tuple(np.where(np.isnan(values), None, values.round(3)).tolist())  # type: ignore[call-overload]
