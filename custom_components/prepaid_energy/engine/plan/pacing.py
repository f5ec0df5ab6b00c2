"""Spread a short ration through the day, so that the morning cannot take the evening's share."""

from dataclasses import dataclass
from datetime import time
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ..days import SLOTS, SLOTS_PER_HOUR, hours_of
from ..series import Floats

type Slots = NDArray[np.int64]

# More would wear a relay, and the household's patience.
MOST_SWITCH_OFFS = 3
# With no preferred hours: the night, the day and the evening.
_USUAL_STARTS = (0, 7 * SLOTS_PER_HOUR, 17 * SLOTS_PER_HOUR)
# Hours in which an appliance has never run still count for a little, so that they have an order.
_TRACE = 1e-9


@dataclass(frozen=True, slots=True, eq=False)
class Parts:
    """An appliance's day. Each part begins with a review of its pause, and has its own ration."""

    # By slot: the slot at which its part began, and that at which the next begins.
    began: Slots
    ends: Slots
    # The stretches of slots that are served first, and those between. They may cross midnight.
    first: tuple[Slots, ...]
    between: tuple[Slots, ...]
    # By slot: whether it is in a stretch that is served first.
    preferred: NDArray[np.bool_]

    def timetable(self, usual: Floats, share: float) -> Floats:
        """Return the part of each slot that a share of a day's usual use pays for.

        Every stretch runs from its start until it has had its share, so it ends in one pause.
        """
        usual = usual + _TRACE
        ration, wanted = share * usual.sum(), usual[self.preferred].sum()
        rest = (ration - wanted) / max(usual.sum() - wanted, _TRACE)
        paid = np.zeros(SLOTS)
        for stretches, served in ((self.first, ration / wanted), (self.between, rest)):
            for slots in stretches:
                cost = usual[slots]
                paid[slots] = 1 + (served * cost.sum() - cost.cumsum()) / cost
        return paid.clip(0.0, 1.0)

    def kept_for_later(self, planned: Floats) -> Floats:
        """Return, by slot, the share of a day's planned use that belongs to later parts."""
        spent = np.cumsum(planned + _TRACE * self.preferred)
        # A part's money is there a slot early, so that no pause begins minutes before its review.
        later: Floats = 1 - spent[np.append(self.ends[1:], SLOTS) - 1] / spent[-1]
        return later

    def open_slots(self, timetable: Floats, *, timed: bool) -> NDArray[np.bool_]:
        """Tell when a short ration may be used. A metered one can wait until it is wanted."""
        planned = timetable >= 0.5
        return planned if timed else planned | self.preferred


WHOLE_DAY = Parts(
    began=np.zeros(SLOTS, dtype=np.int64),
    ends=np.full(SLOTS, SLOTS),
    first=(np.arange(SLOTS),),
    between=(),
    preferred=np.ones(SLOTS, dtype=np.bool_),
)


@lru_cache(maxsize=256)
def parts_of(preferred_hours: tuple[tuple[time, time], ...]) -> Parts:
    """Divide the day at midnight and where the preferred hours begin."""
    slots = np.arange(SLOTS)
    preferred = _preferred_slots(preferred_hours)
    if preferred.all():
        starts, first, between = np.array(_USUAL_STARTS), np.split(slots, _USUAL_STARTS[1:]), []
    else:
        first, between = _stretches(preferred), _stretches(~preferred)
        starts = np.unique([0, *(stretch[0] for stretch in first)])
    part = np.searchsorted(starts, slots, side="right")
    ends = np.append(starts, SLOTS)[part]
    return Parts(starts[part - 1], ends, tuple(first), tuple(between), preferred)


def still_to_come(slots_gone: float) -> Floats:
    """Return the part of each slot that lies after a time of day."""
    return (np.arange(1, SLOTS + 1) - slots_gone).clip(0.0, 1.0)


def _preferred_slots(hours: tuple[tuple[time, time], ...]) -> NDArray[np.bool_]:
    """Mark every slot that the hours touch, or all if there are none."""
    preferred = np.zeros(SLOTS, dtype=np.bool_)
    for start, end in hours:
        first = hours_of(start) * SLOTS_PER_HOUR
        last = first + (hours_of(end) - hours_of(start)) % 24 * SLOTS_PER_HOUR
        preferred[np.arange(int(first), int(np.ceil(last - _TRACE))) % SLOTS] = True
    if preferred.all() or not preferred.any():
        return np.ones_like(preferred)
    # Each stretch ends in a switch-off, so where there are too many the nearest are joined.
    for gap in sorted(_stretches(~preferred), key=len)[:-MOST_SWITCH_OFFS]:
        preferred[gap] = True
    return preferred


def _stretches(marked: NDArray[np.bool_]) -> list[Slots]:
    """Return each unbroken run of marked slots, going round midnight. Some slot is unmarked."""
    slots = np.roll(np.arange(SLOTS), -int(marked.argmin()))
    runs = np.split(slots, np.flatnonzero(np.diff(marked[slots])) + 1)
    return runs[1::2]
