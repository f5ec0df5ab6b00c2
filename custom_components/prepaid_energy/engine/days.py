"""Local days, which may have 23 or 25 hours or no midnight. Times are epoch seconds."""

from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache

MINUTE = 60.0
HOUR = 3600.0
DAY = 86400.0
ONE_DAY = timedelta(days=1)
SLOTS_PER_HOUR = 4
SLOTS = 24 * SLOTS_PER_HOUR


def day_of(at: float, zone: tzinfo) -> date:
    """Return the local day that holds a moment."""
    return datetime.fromtimestamp(at, zone).date()


@lru_cache(maxsize=1024)
def day_start(day: date, zone: tzinfo) -> float:
    """Return a day's first moment; where midnight is skipped, that of the clock change."""
    return datetime.combine(day, time(), zone).timestamp()


def day_end(day: date, zone: tzinfo) -> float:
    """Return the first moment after a day."""
    return day_start(day + ONE_DAY, zone)


def clock_hours(at: float, zone: tzinfo) -> float:
    """Return what the wall clock shows, in hours."""
    local = datetime.fromtimestamp(at, zone)
    return local.hour + local.minute / 60 + local.second / HOUR


def summer_hours(at: float, zone: tzinfo) -> float:
    """Return how far the clocks are ahead of winter time. Ireland's `dst` counts the other way."""
    local = datetime.fromtimestamp(at, zone)
    moments = (local, local.replace(month=1, day=1), local.replace(month=7, day=1))
    now, *seasons = ((moment.utcoffset() or timedelta()).total_seconds() for moment in moments)
    return max(now - min(seasons), 0.0) / HOUR


def hours_of(moment: time) -> float:
    """Return a time of day that the user set, in hours."""
    return moment.hour + moment.minute / 60


def slot_of(at: float, zone: tzinfo) -> int:
    """Return the quarter of an hour that the wall clock is in."""
    return int(clock_hours(at, zone) * SLOTS_PER_HOUR)


def split_by_day(start: float, end: float, zone: tzinfo) -> list[tuple[date, float, float]]:
    """Cut a span at each midnight."""
    pieces = []
    day = day_of(start, zone)
    while (midnight := day_end(day, zone)) < end:
        pieces.append((day, start, midnight))
        day, start = day + ONE_DAY, midnight
    pieces.append((day, start, end))
    return pieces


def within_hours(hours: float, start: float, end: float) -> bool:
    """Tell whether a clock time is in a daily period, which may cross midnight."""
    return (hours - start) % 24 < (end - start) % 24
