"""Score the product's forecast of the next day and the next week, at each midnight of a home."""

import json
import zlib
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, date, timedelta
from statistics import fmean

import numpy as np

from custom_components.prepaid_energy.engine.days import HOUR, day_start
from custom_components.prepaid_energy.engine.forecast import (
    Diary,
    Situation,
    make_forecast,
    note_use,
    price_needs,
)
from custom_components.prepaid_energy.engine.history import HISTORY_DAYS, build_history
from custom_components.prepaid_energy.engine.series import Floats, Series
from custom_components.prepaid_energy.engine.settings import Appliance, Settings
from custom_components.prepaid_energy.engine.tariff import Tariff

from .households import Household, HouseholdError

# How far out the weather forecast is on each of its days, in degrees.
WEATHER_NOISE = (1.0, 1.3, 1.6, 2.0, 2.4)
_WEEK = 7
_FIRST_DAY = date(2026, 1, 1)
_MAINS = "mains"
_MEAN = "mean"


@dataclass(frozen=True)
class Accuracy:
    """The summed absolute errors, as a percentage of the summed true totals."""

    day: float
    week: float


def run(households: Sequence[Household], args: Namespace) -> None:
    """Print each home's accuracy, and their mean."""
    names = [household.name for household in households]
    for name in names:
        if [*names, _MEAN].count(name) > 1:
            raise HouseholdError(
                f"{name}: another row of the results has this name; rename the file"
            )
    scores = {household.name: score(household) for household in households}
    scores[_MEAN] = Accuracy(
        day=fmean(each.day for each in scores.values()),
        week=fmean(each.week for each in scores.values()),
    )
    if args.json:
        print(json.dumps({name: asdict(each) for name, each in scores.items()}, indent=2))
        return
    width = max(map(len, ("Error", *scores)))
    print(f"{'Error':{width}}  Next day %  Next week %")
    for name, each in scores.items():
        print(f"{name:{width}}{each.day:12.1f}{each.week:13.1f}")


def score(household: Household) -> Accuracy:
    """Compare a home's forecasts with what it went on to use."""
    days = len(household.other)
    if days < HISTORY_DAYS + _WEEK:
        raise HouseholdError(
            f"{household.name}: scoring the forecast needs {HISTORY_DAYS + _WEEK} complete"
            f" days ({HISTORY_DAYS} of history and {_WEEK} to test); found {days}"
        )
    used = (household.demand.sum(axis=0) + household.other).sum(axis=1)[HISTORY_DAYS:]
    if not used.any():
        raise HouseholdError(f"{household.name}: nothing was used after the first four weeks")
    expected = np.array(list(forecasts(household)))
    weeks = np.convolve(used, np.ones(_WEEK), "valid")
    return Accuracy(
        day=_error(expected[:, 0], used), week=_error(expected[: len(weeks)].sum(axis=1), weeks)
    )


def forecasts(household: Household) -> Iterator[Floats]:
    """Yield the kWh expected on each of seven days, at every midnight after the first history."""
    settings = _settings(household)
    kwh = np.concatenate((household.demand, [household.demand.sum(axis=0) + household.other]))
    hours = kwh.reshape(len(kwh), kwh.shape[1] * 24, -1).sum(axis=2)
    sources = [*settings.rows, _MAINS]
    rng = np.random.default_rng(zlib.crc32(household.name.encode()))
    diary = Diary()

    def weekday_of(day: date) -> int:
        """Keep each day's own weekday, though the days are taken as consecutive."""
        if not household.dates:
            return day.weekday()
        index = (day - _FIRST_DAY).days
        nearest = min(max(index, 0), len(household.dates) - 1)
        return (household.dates[nearest].weekday() + index - nearest) % 7

    for index in range(HISTORY_DAYS, len(household.other)):
        today = _FIRST_DAY + timedelta(days=index)
        now = day_start(today, UTC)
        starts = now - HOUR * np.arange(24 * HISTORY_DAYS, 0, -1)
        past = hours[:, 24 * (index - HISTORY_DAYS) : 24 * index]
        series = {source: Series(starts, row) for source, row in zip(sources, past, strict=True)}
        history = build_history(settings, today, series, ())
        if household.temperature is not None:
            diary = diary.with_temperatures(_weather(household.temperature, index, rng))
        diary = note_use(settings, history, diary)
        forecast = make_forecast(settings, history, diary, weekday_of)
        situation = Situation(now=now, days=_WEEK, started_at=0.0)
        yield price_needs(settings, forecast, situation).cost.sum(axis=0)


def _settings(household: Household) -> Settings:
    """Describe the home with a price of 1, so that costs are kWh."""
    return Settings(
        zone=UTC,
        tariff=Tariff(price=1.0),
        appliances=tuple(
            Appliance(id=str(row), source=str(row), essential=essential)
            for row, essential in enumerate(household.essential)
        ),
        grid=(_MAINS,),
        weather_entity=None if household.temperature is None else "weather.home",
    )


def _weather(celsius: Floats, today: int, rng: np.random.Generator) -> dict[date, float]:
    """Return the last weeks' true temperatures, and a forecast of the next days'."""
    first = today - HISTORY_DAYS
    told = celsius[first : today + len(WEATHER_NOISE)].copy()
    told[HISTORY_DAYS:] += rng.normal(0.0, WEATHER_NOISE)[: len(told) - HISTORY_DAYS]
    return {
        _FIRST_DAY + timedelta(days=index): degrees
        for index, degrees in enumerate(told.tolist(), first)
        if not np.isnan(degrees)
    }


def _error(expected: Floats, used: Floats) -> float:
    return float(100 * np.abs(expected - used).sum() / used.sum())
