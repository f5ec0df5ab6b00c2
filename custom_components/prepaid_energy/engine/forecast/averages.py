"""Weighted means over days, in which a gap is NaN and counts for nothing."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from ..history import HISTORY_DAYS
from ..series import Floats
from .diary import DIARY_DAYS

type Flags = NDArray[np.bool_]

HALF_LIFE_DAYS = 7.0


def day_weights(days: int) -> Floats:
    """Return what each day counts for in a forecast, the latest last."""
    return _before()[days, :days]


def recent_mean(values: Floats, otherwise: Floats | float = 0.0) -> Floats:
    """Return each row's mean as a forecast weighs the days."""
    weights = day_weights(values.shape[-1])
    weight = ~np.isnan(values) @ weights
    mean = np.where(np.isnan(values), 0.0, values) @ weights / np.maximum(weight, 1e-12)
    return np.where(weight > 0, mean, otherwise)


def surprises(values: Floats) -> Floats:
    """Return by how much each row's days differed from the mean before them; 0 if unknown."""
    days, seen = values.shape[1], ~np.isnan(values)
    weights = _before()[:days, :days].T
    weight, values = seen @ weights, np.where(seen, values, 0.0)
    return np.where(seen & (weight > 0), values - values @ weights / np.maximum(weight, 1e-12), 0.0)


def departures(values: Floats, seen: Flags) -> Floats:
    """Take from each day the mean of those around it, so that a season's drift is no evidence.

    `values` are by row (or one for all), day and column, and `seen` by row and day.
    """
    days, counts = seen.shape[1], seen[:, :, None].astype(float)
    around = _around()[:days, :days]
    values = np.where(seen[:, :, None], values, 0.0)
    result: Floats = values - counts * (around @ values) / np.maximum(around @ counts, 1e-12)
    return result


@cache
def _apart() -> Floats:
    days = np.arange(DIARY_DAYS + 1.0)
    return days[:, None] - days


@cache
def _before() -> Floats:
    apart = _apart()
    return np.where((apart > 0) & (apart <= HISTORY_DAYS), 0.5 ** ((apart - 1) / HALF_LIFE_DAYS), 0)


@cache
def _around() -> Floats:
    weights: Floats = 0.5 ** (np.abs(_apart()) / HALF_LIFE_DAYS)
    return weights
