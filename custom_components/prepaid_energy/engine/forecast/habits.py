"""What a home's past days bear out: its weekdays, its answer to the weather, its busy spells.

Use is in kWh by row and day, with NaN for a gap. Each effect is shrunk by how easily chance could
have made it, to nothing unless the evidence is good.
"""

import numpy as np
from numpy.typing import NDArray

from ..series import Floats
from .averages import departures, surprises

type Weekdays = NDArray[np.int64]

# Differences under this share of a row's use are never evidence, however steady it is.
_NEGLIGIBLE = 0.02
# How many times more than chance an effect must explain; a few days must show more still.
_WEEKLY_BAR, _NEW_WEEKLY_BAR, _WEATHER_BAR = 1.3, 4.0, 4.0
_FEW_DAYS = 8
# Each weekday must have been seen about twice, and the weather for a week.
_FEWEST_FOR_WEEKDAYS, _FEWEST_FOR_WEATHER = 13, 7
# A weekly load that has just begun or ended shows in these last days, and is lost among the rest.
_LATELY_DAYS = 21
# The mean outdoor temperatures at which homes begin to heat and to cool. Each gets its best fit.
_HEATING_BELOW, _COOLING_ABOVE = (12.0, 15.0, 18.0), (18.0, 22.0)
# How much of yesterday's weather the walls may still hold.
_HELD = (0.0, 0.4)
# Squared degrees of no effect added to the evidence, so that one chilly day makes no steep slope.
_DOUBTED_DEGREES = 5.0
# A slope is followed to this many times the most degrees that it was seen at.
_FURTHEST = 3.0
# Days of no spells added to the evidence, and the most of a surprise that the next day repeats.
_DOUBTED_DAYS, _MOST_REPEATED = 5, 0.9


def weekly_effect(kwh: Floats, weekdays: Weekdays) -> Floats:
    """Return what each weekday adds to each row. A week's add up to nothing."""
    effect = _fit_weekdays(kwh, weekdays, _WEEKLY_BAR)
    lately = slice(-_LATELY_DAYS, None)
    rest = kwh[:, lately] - effect[:, weekdays[lately]]
    return effect + _fit_weekdays(rest, weekdays[lately], _NEW_WEEKLY_BAR)


def _fit_weekdays(kwh: Floats, weekdays: Weekdays, bar: float) -> Floats:
    seen = ~np.isnan(kwh)
    both = departures(_beside(kwh, np.eye(7)[weekdays]), seen)
    use, days = both[:, :, :1], both[:, :, 1:]
    across = days.transpose(0, 2, 1)
    effect = np.linalg.solve(across @ days + 1e-6 * np.eye(7), across @ use)
    explained = ((days @ effect) ** 2).sum(axis=(1, 2))
    count = seen.sum(axis=1)
    chance = _chance(kwh, (use**2).sum(axis=(1, 2)) - explained, count - 8)
    trust = _trust(explained / 6, bar * chance) * (count >= _FEWEST_FOR_WEEKDAYS)
    result: Floats = (effect[:, :, 0] - effect.mean(axis=1)) * trust[:, None]
    return result


def weather_effect(kwh: Floats, days: NDArray[np.int64], celsius: Floats) -> tuple[Floats, Floats]:
    """Return what heating and cooling add to each row at each of `celsius`, and for one degree.

    `days` says which of those temperatures each column of `kwh` had.
    """
    effect, per_degree = np.zeros((len(kwh), len(celsius))), np.zeros(len(kwh))
    for beyond in (
        np.subtract.outer(_HEATING_BELOW, celsius),
        -np.subtract.outer(_COOLING_ABOVE, celsius),
    ):
        degrees = np.maximum(beyond, 0.0)
        if not degrees[:, days].any():
            continue
        before = np.hstack((degrees[:, :1], degrees[:, :-1]))
        felt = np.vstack([(1 - held) * degrees + held * before for held in _HELD])
        felt = np.minimum(felt, _FURTHEST * felt[:, days].max(axis=1, keepdims=True))
        best, slope = _fit_degrees(kwh - effect[:, days], felt[:, days].T)
        effect += slope[:, None] * felt[best]
        per_degree += slope * (felt[best][:, days[-1] :] > 0).mean(axis=1)
    return effect, per_degree


def _fit_degrees(kwh: Floats, degrees: Floats) -> tuple[NDArray[np.int64], Floats]:
    """Return the column of degrees that best explains each row, and the kWh for each degree."""
    seen = ~np.isnan(kwh)
    both = departures(_beside(kwh, degrees), seen)
    use, unusual = both[:, :, :1], both[:, :, 1:]
    together = np.maximum((use * unusual).sum(axis=1), 0.0)
    slopes = together / ((unusual**2).sum(axis=1) + _DOUBTED_DEGREES)
    rows, best = np.arange(len(kwh)), (slopes * together).argmax(axis=1)
    explained, count = (slopes * together)[rows, best], seen.sum(axis=1)
    chance = _chance(kwh, (use**2).sum(axis=(1, 2)) - explained, count - 2)
    trust = _trust(explained, _WEATHER_BAR * chance) * (count >= _FEWEST_FOR_WEATHER)
    return best, slopes[rows, best] * trust


def spell(kwh: Floats) -> Floats:
    """Return how much of each row's last surprise the next day is expected to repeat."""
    surprise = surprises(kwh)
    before, after = surprise[:, :-1], surprise[:, 1:]
    count = (~np.isnan(kwh)).sum(axis=1)
    doubt = _DOUBTED_DAYS * _chance(kwh, (surprise**2).sum(axis=1), count, few_days=0)
    repeated = (before * after).sum(axis=1) / ((before**2).sum(axis=1) + doubt)
    result: Floats = np.clip(repeated, 0.0, _MOST_REPEATED) * surprise[:, -1]
    return result


def _beside(kwh: Floats, columns: Floats) -> Floats:
    """Put each row's use in a first column, before columns that all rows share."""
    shared = np.broadcast_to(columns, (len(kwh), *columns.shape))
    return np.concatenate((kwh[:, :, None], shared), axis=2)


def _chance(
    kwh: Floats, unexplained: Floats, free_days: NDArray[np.int64], few_days: int = _FEW_DAYS
) -> Floats:
    """Return the variance that chance alone would explain, taken higher after few days."""
    free = np.maximum(free_days, 1)
    mean = np.nansum(kwh, axis=1) / np.maximum((~np.isnan(kwh)).sum(axis=1), 1)
    variance = np.maximum(unexplained / free, (_NEGLIGIBLE * mean) ** 2 + 1e-12)
    result: Floats = variance * (1 + few_days / free)
    return result


def _trust(explained: Floats, bar: Floats) -> Floats:
    result: Floats = 1 - (bar / np.maximum(explained, bar)) ** 2
    return result
