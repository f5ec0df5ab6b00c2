"""Lay a forecast on the days from today, with the time that people say they are away."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np

from ..series import Floats
from .diary import Diary
from .shifts import Shifts
from .usual_day import Forecast

# A smaller change, as a share of the usual cost over the same days, is not worth a mention.
_WORTH_MENTION = 0.05


class Influence(StrEnum):
    """Why the coming days are expected to differ from the usual.

    The weather's amount is for the coming week, and the others' are until the top-up.
    """

    COLDER = "colder"
    WARMER = "warmer"
    AWAY = "away"
    WEEKLY = "weekly"


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class ComingDays:
    """Factors on each row's usual day, by row and day from today."""

    factors: Floats
    # By row, day of the week ahead and clock hour. They keep the day's total.
    hours: Floats
    # What the weekday, the weather and time away have each added to the factors.
    weekly: Floats
    weather: Floats
    away: Floats
    # By day: the degrees by which it is warmer than lately.
    warmth: Floats
    # The days of weather that are foreseen, and by row the share of a day saved only if the home
    # stays as empty as it looks.
    foreseen_days: int
    unsure_saving: Floats

    def total(self, profile: Floats, factors: Floats) -> Floats:
        """Return the kWh of all rows together, by day and clock hour."""
        rows, days = factors.shape
        weeks = np.zeros((-(-days // 7) * 7, rows))
        weeks[:days] = factors.T
        by_weekday = weeks.reshape(-1, 7, rows).transpose(1, 0, 2)
        kwh: Floats = by_weekday @ (self.hours.transpose(1, 0, 2) * profile)
        return kwh.transpose(1, 0, 2).reshape(-1, 24)[:days]

    def usual_cost(self, profile: Floats, prices: Floats) -> Floats:
        """Return by row and day what a usual day's kWh cost in that weekday's hours."""
        cost = np.empty((len(profile), len(prices)))
        for weekday in range(7):
            cost[:, weekday::7] = (profile * self.hours[:, weekday]) @ prices[weekday::7].T
        return cost


def coming_days(forecast: Forecast, diary: Diary, today: date, days: int) -> ComingDays:
    """Look ahead from today, which is later than the forecast's day if no newer could be made."""
    shifts, first = (
        forecast.shifts or Shifts.none(len(forecast.profile)),
        (today - forecast.day).days,
    )
    first = max(first, 0)
    weekday, with_weather, at_home = shifts.parts(first, days)
    away = diary.away_flags(today, days, whole_days=True)
    factors = np.where(away, shifts.when_away(first, days), at_home)
    unsure_saving = shifts.unsure_saving(first, factors[:, 0]) * ~away[0]
    factors[:, 0] -= unsure_saving
    in_empty_home = factors - shifts.away[:, None]
    return ComingDays(
        factors=factors,
        hours=shifts.hours[:, np.arange(first, first + 7) % 7],
        weekly=(weekday - 1) * ~away,
        weather=np.where(away, in_empty_home, with_weather - weekday),
        away=(shifts.away[:, None] - 1) * away,
        warmth=shifts.faded(shifts.warmth, first, days),
        foreseen_days=max(shifts.foreseen_days - first, 0),
        unsure_saving=unsure_saving,
    )


def spread_over(forecast: Forecast, coming: ComingDays, days: int) -> Floats:
    """Return the deviation of each row's day, in kWh, on average over a horizon."""
    if forecast.shifts is None:
        return forecast.spread
    unforeseen = max(1 - coming.foreseen_days / days, 0.0)
    variance = forecast.spread**2 + unforeseen * forecast.shifts.weather_spread**2
    # People may walk in today, so what their absence might save is doubted by all that it is worth.
    spread: Floats = np.sqrt(
        variance + (coming.unsure_saving * forecast.profile.sum(axis=1)) ** 2 / days
    )
    return spread


def influences(coming: ComingDays, usual: Floats) -> dict[Influence, float]:
    """Return what moves the cost off the usual, which is by row and day; the largest first."""
    days = usual.shape[1]
    week = min(days, 7)
    weather = (usual[:, :week] * coming.weather[:, :week]).sum(axis=0)
    colder = np.abs(weather) @ coming.warmth[:week] < 0
    weekly, away = ((usual * part[:, :days]).sum() for part in (coming.weekly, coming.away))
    found = {}
    if abs(weather.sum()) > _WORTH_MENTION * usual[:, :week].sum():
        found[Influence.COLDER if colder else Influence.WARMER] = float(weather.sum())
    if abs(weekly) > _WORTH_MENTION * usual.sum():
        found[Influence.WEEKLY] = float(weekly)
    if -away > _WORTH_MENTION * usual[:, coming.away[:, :days].any(axis=0)].sum():
        found[Influence.AWAY] = float(away)
    return dict(sorted(found.items(), key=lambda item: -abs(item[1])))
