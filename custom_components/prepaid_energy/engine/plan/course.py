"""How the rest of the day is expected to go for an appliance, if the house is as usual."""

from dataclasses import dataclass

import numpy as np

from ..days import SLOTS
from ..series import Floats
from .day_plan import Plan
from .pacing import MOST_SWITCH_OFFS, still_to_come

# Less than this below a threshold is an error of rounding.
ROUNDING = 1e-9


@dataclass(frozen=True, slots=True, eq=False)
class Course:
    """One appliance. Arrays are by slot, and mean nothing before `slot`."""

    plan: Plan
    row: int
    slot: int
    # What it would have left if it used no more, and what it uses if allowed.
    left: Floats
    usual: Floats

    @classmethod
    def of(cls, plan: Plan, row: int, slots_gone: float, virtual_wallet: float) -> Course:
        """Look ahead from a time of day."""
        to_come = still_to_come(slots_gone)
        others = (plan.drain - plan.planned[row]) * to_come
        left = virtual_wallet - (others.cumsum() - others) - plan.thresholds[:, row]
        usual = -np.diff(plan.needs.left_today[row]) * plan.claims.avoidable[row] * to_come
        return cls(plan, row, int(slots_gone), left, usual)

    def may_resume(self, slot: int, switch_offs: int, used: float = 0.0) -> bool:
        """Tell whether a pause can end, keeping the day's last switch-off for its last part."""
        end = self.plan.claims.parts[self.row].ends[slot]
        stops = self._stops(slot, used)
        to_spare = MOST_SWITCH_OFFS - switch_offs - (stops < end < SLOTS)
        return bool(stops == SLOTS or (stops > slot and to_spare > 0))

    def runs(self, switch_offs: int, *, paused: bool) -> list[tuple[int, int]]:
        """Return the slots from and until which it is allowed."""
        ends = self.plan.claims.parts[self.row].ends
        runs, slot, used = [], self.slot, 0.0
        while slot < SLOTS:
            if not paused or (slot > self.slot and self.may_resume(slot, switch_offs, used)):
                stops = self._stops(slot, used)
                if stops > slot:
                    runs.append((slot, stops))
                used += float(self.usual[slot:stops].sum())
                slot, switch_offs, paused = stops, switch_offs + 1, True
            slot = int(ends[slot]) if slot < SLOTS else slot
        return runs

    def _stops(self, start: int, used: float) -> int:
        """Return the slot in which a run meets its threshold, or the day's end."""
        usual = self.usual[start:]
        short = self.left[start:] - used - (usual.cumsum() - usual) < -ROUNDING
        return start + int(short.argmax()) if short.any() else SLOTS
