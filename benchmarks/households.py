"""Read a home's measured use from a CSV file."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

STEPS_PER_DAY = 96
STEP_HOURS = 24 / STEPS_PER_DAY


class HouseholdError(ValueError):
    """A household's data cannot be used; the message says where and why."""


@dataclass(frozen=True)
class Household:
    """A home's complete days, in 15-minute steps."""

    name: str
    appliances: tuple[str, ...]  # in priority order
    essential: tuple[bool, ...]
    demand: NDArray[np.float64]  # kWh, (appliances, days, steps)
    other: NDArray[np.float64]  # kWh, (days, steps): mains less the appliances


def read_household(path: Path) -> Household:
    """Read a file of timestamps, Wh for each appliance, and Wh for the mains."""
    header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    days = len({row[0][:10] for row in rows})
    split = STEPS_PER_DAY * days // len(rows)
    kwh = np.array([row[1:] for row in rows], dtype=np.float64).T / 1000 / split
    steps = kwh.repeat(split, axis=1).reshape(-1, days, STEPS_PER_DAY)
    return Household(
        name=path.stem,
        appliances=tuple(name.rstrip("*") for name in header[1:-1]),
        essential=tuple(name.endswith("*") for name in header[1:-1]),
        demand=steps[:-1],
        other=np.maximum(steps[-1] - steps[:-1].sum(axis=0), 0),
    )
