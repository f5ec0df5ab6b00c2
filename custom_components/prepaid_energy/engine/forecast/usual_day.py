"""Each appliance's usual day, and that of everything else, from recent history."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from ..history import History
from ..series import Floats
from ..settings import Settings

HALF_LIFE_DAYS = 7.0
# Less history than this says nothing about a day.
_MIN_HOURS = 18
_IDLE_HOURS = 60
# The spread assumed, as a share of the mean, until a few days have shown the real one.
_ASSUMED_SPREAD = 0.25
_MIN_DAYS_FOR_SPREAD = 3
_RUNNING_KWH = 0.02
_LONGEST_CYCLE_HOURS = 12


@dataclass(frozen=True, slots=True, eq=False)
class Forecast:
    """Demand in kWh. Rows are the appliances, then everything else."""

    day: date
    # By row and clock hour.
    profile: Floats
    # The standard deviation of a day's total.
    spread: Floats
    # False where there is neither history nor an estimate; such a row's profile is zero.
    known: NDArray[np.bool_]
    # What a row draws in an hour when it runs, and in one run; 0 if it does not run in cycles.
    running: Floats
    cycle: Floats
    # The whole house's busiest hour.
    peak: float
    register_shares: Mapping[str, Floats]
    # How many whole days of history the house meter's row rests on.
    evidence_days: float = 0.0

    def on(self, day: date) -> Floats:
        """Return a day's kWh by row and clock hour, with people at home."""
        return self.profile


def make_forecast(settings: Settings, history: History) -> Forecast:
    """Forecast from history, or from the typed estimate where there is too little."""
    kwh = history.kwh.copy()
    weights = 0.5 ** (np.arange(kwh.shape[1])[::-1] / HALF_LIFE_DAYS)
    kwh[-1, _freak_days(kwh[-1])] = np.nan
    seen = ~np.isnan(kwh)
    known = seen.sum(axis=(1, 2)) >= _MIN_HOURS
    seen &= known[:, None, None]
    kwh = np.where(seen, kwh, 0.0)

    profile = _usual_hours(kwh, seen, weights)
    for row, appliance in enumerate(settings.appliances):
        if (estimate := appliance.daily_estimate) is None:
            continue
        # A day or two without use says less about a dryer than its owner does.
        barely_seen = seen[row].sum() < _IDLE_HOURS and profile[row].sum() < estimate / 10
        if not known[row] or barely_seen:
            profile[row], known[row] = estimate / 24, True

    filled = np.where(seen, kwh, profile[:, None, :])
    running = np.where(kwh > _RUNNING_KWH, kwh, 0.0).reshape(len(kwh), -1)
    total = running.sum(axis=1)
    return Forecast(
        day=history.today,
        profile=profile,
        spread=_spread(filled.sum(axis=2), seen.mean(axis=2), weights, profile.sum(axis=1)),
        known=known,
        # Weighted by energy, so that hours in which it ran only briefly count for little.
        running=np.maximum((running**2).sum(axis=1) / np.maximum(total, 1e-9), profile.max(axis=1)),
        cycle=_cycles(running),
        peak=float(filled.sum(axis=0).max()),
        register_shares=history.register_shares,
        evidence_days=float(seen[-1].sum()) / 24,
    )


def _freak_days(other: Floats) -> NDArray[np.bool_]:
    """Find the odd day or two on which an appliance's failed feed swelled everything else."""
    hours = (~np.isnan(other)).sum(axis=1)
    whole = hours >= _MIN_HOURS
    daily = np.nansum(other, axis=1)
    if whole.sum() < _MIN_DAYS_FOR_SPREAD:
        return np.zeros(len(whole), dtype=np.bool_)
    usual = np.median(daily[whole])
    scatter = np.median(np.abs(daily[whole] - usual))
    high: NDArray[np.bool_] = daily > max(2.5 * usual, usual + 8 * scatter, usual + 2.0)
    # Three in a row, or many, are a way of life rather than a fault.
    if (high[2:] & high[1:-1] & high[:-2]).any() or high.sum() > 3:
        return np.zeros(len(whole), dtype=np.bool_)
    return high


def _cycles(running: Floats) -> Floats:
    """Return each row's mean run, unless most of its energy goes in runs that last all day."""
    on = running > 0
    starts = np.diff(on, axis=1, prepend=False) & on
    row_of_run = starts.nonzero()[0]
    run = starts[on].cumsum() - 1
    short = np.bincount(run) <= _LONGEST_CYCLE_HOURS
    kwh = np.bincount(row_of_run[short], np.bincount(run, running[on])[short], len(running))
    count = np.bincount(row_of_run[short], minlength=len(running))
    return np.where(2 * kwh > running.sum(axis=1), kwh / np.maximum(count, 1), 0.0)


def _usual_hours(kwh: Floats, seen: NDArray[np.bool_], weights: Floats) -> Floats:
    weight = weights @ seen
    profile = (weights @ kwh) / np.maximum(weight, 1e-12)
    mean = profile.sum(axis=1) / np.maximum((weight > 0).sum(axis=1), 1)
    profile = np.where(weight > 0, profile, mean[:, None])
    # Everything else can come out negative in some hours; keep its total when clipping those.
    clipped = np.maximum(profile, 0.0)
    scale = np.maximum(profile.sum(axis=1), 0.0) / np.maximum(clipped.sum(axis=1), 1e-12)
    result: Floats = clipped * scale[:, None]
    return result


def _spread(daily: Floats, coverage: Floats, weights: Floats, mean: Floats) -> Floats:
    weight = np.where(coverage >= 0.5, weights, 0.0)
    variance = (weight * (daily - mean[:, None]) ** 2).sum(axis=1)
    measured = np.sqrt(variance / np.maximum(weight.sum(axis=1), 1e-12))
    enough = (weight > 0).sum(axis=1) >= _MIN_DAYS_FOR_SPREAD
    return np.where(enough, measured, _ASSUMED_SPREAD * mean)
