"""What each meter counts over a stretch of time."""

import json
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

_STEP_SECONDS = 15 * 60


@dataclass(frozen=True)
class Simulation:
    """A home's demand from `start` on, which begins again when it runs out."""

    start: float  # epoch seconds
    grid: str  # the grid meter's key; its own demand is that of everything not on a plug
    names: dict[str, str]
    totals: dict[str, NDArray[np.float64]]  # kWh wanted up to the beginning of each step

    @classmethod
    def read(cls, path: Path) -> Self:
        raw = json.loads(path.read_text())
        totals = {key: np.cumsum([0.0, *kwh]) for key, kwh in raw["demand"].items()}
        return cls(raw["start"], raw["grid"], raw["names"], totals)

    def drawn(self, since: float, until: float, off: Collection[str] = ()) -> dict[str, float]:
        """The kWh through each meter. A plug that is off draws nothing."""
        kwh = {
            key: 0.0 if key in off else self._wanted(key, until) - self._wanted(key, since)
            for key in self.names
        }
        return {**kwh, self.grid: sum(kwh.values())}

    def _wanted(self, key: str, until: float) -> float:
        totals = self.totals[key]
        rounds, position = divmod((until - self.start) / _STEP_SECONDS, len(totals) - 1)
        step = int(position)
        within_step = (position - step) * (totals[step + 1] - totals[step])
        return float(rounds * totals[-1] + totals[step] + within_step)
