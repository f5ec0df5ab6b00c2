"""Which past days the home stood empty, and how much it uses when it does."""

from itertools import groupby
from statistics import median
from typing import NamedTuple

import numpy as np

from ..series import Floats
from ..settings import Settings
from .averages import Flags, recent_mean
from .daily_use import DailyUse, tells_who_is_in

# A day is judged against this many days at home, once there are a few.
_COMPARED_DAYS, _FEWEST_COMPARED = 14, 5
# It is quiet if it used this share of theirs and its hours were this much less varied...
_LOW, _STILL = 0.7, 0.3
# ...or, whatever its hours, if it used under half.
_VERY_LOW = 0.49
# Fewer quiet days in a row are ordinary life, and more are a new way of life.
_SHORTEST_DAYS, _LONGEST_DAYS = 3, 35
# With nothing to go by, an empty home keeps this much: more than most do, to be safe.
_ASSUMED_SHARE = 0.75
# The days of a past absence that an assumption is worth.
_ASSUMED_DAYS = 2


class _Day(NamedTuple):
    position: int
    kwh: float
    # What it would have used in the usual weather.
    plain_kwh: float
    bustle: float


def seen_away(use: DailyUse, weather: Floats | None = None) -> Flags:
    """Find the days that look empty. `weather` is what it added to each row and day."""
    added = np.zeros_like(use.kwh) if weather is None else weather
    telling = tells_who_is_in(use.kwh)
    away = np.zeros(len(use.bustle), dtype=np.bool_)
    if telling:
        away |= _absences(use.kwh[-1], use.bustle, added[-1], _VERY_LOW)
    if len(use.kwh) > 1:
        # A gap in one meter must not make the house look quiet.
        usual = np.nansum(use.kwh, axis=1) / np.maximum((~np.isnan(use.kwh)).sum(axis=1), 1)
        house = np.where(np.isnan(use.kwh), usual[:, None], use.kwh).sum(axis=0)
        # The whole house also falls by half when a listed heater's season ends.
        away |= _absences(house, use.bustle, added.sum(axis=0), 0.0 if telling else _VERY_LOW)
    return _without_weekly(away)


def _absences(kwh: Floats, bustle: Floats, weather: Floats, very_low: float) -> Flags:
    known = np.flatnonzero(~np.isnan(kwh + bustle))
    away = np.zeros(len(kwh), dtype=np.bool_)
    if len(known) <= _FEWEST_COMPARED:
        return away
    columns = (known, kwh[known], (kwh - weather)[known], bustle[known])
    days = list(map(_Day, *(column.tolist() for column in columns), strict=True))
    ended, ongoing = _quiet_runs(days, very_low)
    away[ended + ongoing] = True
    # A history that begins in an absence has only later days to be judged against.
    opening = days[: _LONGEST_DAYS + _COMPARED_DAYS]
    _, first = _quiet_runs([day for day in opening[::-1] if not away[day.position]], very_low)
    if len(first) >= _SHORTEST_DAYS:
        away[first] = True
    return away


def _quiet_runs(days: list[_Day], very_low: float) -> tuple[list[int], list[int]]:
    """Return the days of the absences that ended, and the quiet days that come last."""
    at_home, away = days[:_FEWEST_COMPARED], []
    run: list[_Day] = []
    for day in days[_FEWEST_COMPARED:]:
        quiet = _is_quiet(day, at_home[-_COMPARED_DAYS:], very_low)
        if quiet and len(run) < _LONGEST_DAYS:
            run.append(day)
            continue
        if quiet or len(run) < _SHORTEST_DAYS:
            at_home += run
        else:
            away += [each.position for each in run]
        at_home.append(day)
        run = []
    return away, [day.position for day in run]


def _is_quiet(day: _Day, at_home: list[_Day], very_low: float) -> bool:
    level = sorted([other.plain_kwh for other in at_home])[(len(at_home) - 1) // 2]
    expected = level + day.kwh - day.plain_kwh
    if day.kwh >= _LOW * expected:
        return False
    still = day.bustle < _STILL * median([other.bustle for other in at_home])
    return still or day.kwh < very_low * expected


def _without_weekly(away: Flags) -> Flags:
    """Leave to the weekdays those short absences that come a week apart."""
    runs = [list(days) for gone, days in groupby(range(len(away)), away.__getitem__) if gone]
    short = {run[0]: run for run in runs if len(run) < 6}
    for start, run in short.items():
        if start - 7 in short or start + 7 in short:
            away[run] = False
    return away


def assumed_shares(settings: Settings, profile: Floats) -> Floats:
    """Guess what each row keeps in an empty home: its quietest hour's draw, and half the rest."""
    mean = profile.mean(axis=1)
    always_on = np.divide(profile.min(axis=1), mean, out=np.ones_like(mean), where=mean > 0)
    # An estimate, or a meter that gives only days' totals, has no hours to go by.
    shares = np.where(always_on > 0.999, _ASSUMED_SHARE, (1 + always_on) / 2)
    shares[[row for row, a in enumerate(settings.appliances) if a.essential]] = 1.0
    return shares


def away_shares(kwh: Floats, usual: Floats, empty: Flags, assumed: Floats) -> Floats:
    """Return the share of its usual day that each row uses in an empty home."""
    days = np.flatnonzero(empty)
    if not len(days):
        return assumed
    # Against today's usual or that of the time, whichever shows the smaller saving.
    then = recent_mean(kwh[:, ~empty][:, : max(int((~empty)[: days[-1]].sum()), 1)], usual)
    least = np.minimum(usual, np.where(then > 0, then, usual))
    past = _share(kwh[:, days], least[:, None])
    counted = (~np.isnan(past)).sum(axis=1)
    shares = (np.nansum(past, axis=1) + _ASSUMED_DAYS * assumed) / (counted + _ASSUMED_DAYS)
    shares = np.minimum(shares, 1.0)
    # An absence that is under way speaks for itself, even if something was left on.
    under_way = int(np.argmin(np.append(empty[::-1], False)))
    if under_way:
        now = np.fmax.reduce(_share(kwh[:, -min(under_way, 2) :], usual[:, None]), axis=1)
        shares = np.where(np.isnan(now), shares, now)
    result: Floats = shares
    return result


def _share(kwh: Floats, usual: Floats) -> Floats:
    share: Floats = np.divide(kwh, usual, out=np.full_like(kwh, np.nan), where=usual > 0)
    return share
