"""Turn a supplier's rows into the periods that are charged."""

from collections.abc import Collection, Mapping
from datetime import tzinfo
from math import ceil

import numpy as np

from ..days import DAY, HOUR, day_end, day_of, day_start
from ..series import Series, hourly
from .recorded_rows import ALL_DAY, house_total, runs_of
from .statistic import Period


def supplier_rows(
    grid: Collection[str], series: Mapping[str, Series], span: tuple[float, float], zone: tzinfo
) -> dict[str, dict[Period, float]]:
    """Return what each of a supplier's hours or days in a span is to be charged."""
    first, now = span
    begun = {source: rows.before(now) for source, rows in series.items()}
    end = _published_until([rows for source, rows in begun.items() if source in grid])
    return {
        source: _periods(rows.before(end) if source in grid else rows, first, now, zone)
        for source, rows in begun.items()
    }


def _periods(rows: Series, first: float, now: float, zone: tzinfo) -> dict[Period, float]:
    if not len(rows.start):
        return {}
    daily = rows.is_daily(zone)
    # In some zones the supplier's hours and days do not start on the hours of UTC.
    first -= (first - (day_start(day_of(now, zone), zone) if daily else rows.start[-1])) % HOUR
    count = ceil((day_end(day_of(now, zone), zone) - first) / HOUR)
    kwh = hourly(rows, first, count, zone, typical=False)
    hours = {int(first + n * HOUR): float(kwh[n]) for n in np.flatnonzero(~np.isnan(kwh)).tolist()}
    periods: dict[Period, float] = {}
    for hour, used in hours.items():
        day = day_of(hour, zone)
        period = (int(day_start(day, zone)), int(day_end(day, zone))) if daily else hour
        periods[period] = periods.get(period, 0.0) + used
    return periods


def _published_until(house: Collection[Series]) -> float:
    """Return where a supplier's rows end, leaving out zeros that stand for what is yet to come."""
    hours, total = house_total(house)
    used = np.flatnonzero(total > 0)
    if not len(used) or used[-1] == len(hours) - 1:
        return np.inf if len(used) else 0.0
    # Where zeros are an everyday thing, as with solar, only a whole day of them is a placeholder.
    first, days = float(hours[used[-1] + 1]), (hours[-1] - hours[0]) / DAY
    everyday = len(runs_of(total <= 0)) - 1 > days / 3
    return np.inf if everyday and hours[-1] + HOUR - first < ALL_DAY else first
