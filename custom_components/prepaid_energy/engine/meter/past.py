"""How a live source has behaved, as seen every few minutes."""

from dataclasses import dataclass, replace

from ..days import DAY, HOUR
from .counter import Counter
from .power import PowerMeter

# A smaller mean is nothing. One step of the other size is something, after however long.
_NOTHING_KW = 0.002
_SOMETHING_KWH = 0.05
# Enough sightings to call something its habit.
_OFTEN = 12


@dataclass(frozen=True, slots=True, kw_only=True)
class Past:
    """A source's past. Its kWh mark all that it had shown by then."""

    met_at: float
    # When it last showed use, how often it has, and its longest rest in between.
    used_at: float
    used_kwh: float
    moves: int = 0
    longest_rest: float = 0.0
    # How often it has been seen still since, up to enough.
    seen_still: int = 0
    # The same for a power that wavers while it is drawn.
    kw: float = 0.0
    changed_at: float = 0.0
    changed_kwh: float = 0.0
    wavers: int = 0
    longest_hold: float = 0.0
    # Since when it has had a value, or none.
    up_since: float = 0.0
    down_since: float | None = None
    # It has been seen to keep a value while idle, and to come back after having none.
    stays: bool = False
    returns: bool = False
    # When it last behaved as a running total.
    sound_at: float = 0.0

    @classmethod
    def begin(cls, now: float, kwh: float) -> Past:
        """Start the past of a source that we have only just met."""
        return cls(met_at=now, used_at=now, used_kwh=kwh, changed_at=now, up_since=now)

    @property
    def vanishes(self) -> bool:
        """Tell whether it seems to have no value whenever its appliance is off."""
        return self.returns and not self.stays

    @property
    def never_rests(self) -> bool:
        """Tell whether it has been seen to move all day, as a house or a fridge does."""
        return self.moves >= _OFTEN and self.has_not_rested

    @property
    def has_not_rested(self) -> bool:
        """Tell the same of however short a past."""
        return self.moves > 1 and self.longest_rest <= DAY / 4

    @property
    def watched_still(self) -> bool:
        """Tell whether we have looked again and again in its present rest."""
        return self.seen_still >= 2 * _OFTEN

    @property
    def always_wavers(self) -> bool:
        """Tell a measured power from one that is worked out from a fixed rating."""
        return self.wavers >= _OFTEN

    def seen(
        self, meter: Counter | PowerMeter, kwh: tuple[float, float], now: float, *, sound: bool
    ) -> Past:
        """Add a sighting, given the kWh shown by the last and by now. Only sound ones teach."""
        if meter.lost_at is not None:
            return self if self.down_since else replace(self, down_since=meter.lost_at)
        past = self
        if self.down_since is not None:
            past = replace(self.excused(now - self.down_since, now), down_since=None, up_since=now)
            past = replace(past, returns=self.moves > 0)
        past = _with_use(past, meter, kwh, now, sound=sound)
        if isinstance(meter, PowerMeter):
            past = _with_power(past, meter.kw, kwh[1], now, sound=sound)
        elif meter.habits.falls < 0:
            past = replace(past, sound_at=now)
        up = now - past.up_since
        stays = up >= DAY or min(up, now - past.used_at) >= HOUR
        return replace(past, stays=True) if stays and not past.stays else past

    def excused(self, seconds: float, now: float) -> Past:
        """Hold it to no account for a time in which it could not be seen."""
        return replace(
            self,
            used_at=min(self.used_at + seconds, now),
            changed_at=min(self.changed_at + seconds, now),
        )


def _with_use(
    past: Past, meter: Counter | PowerMeter, kwh: tuple[float, float], now: float, *, sound: bool
) -> Past:
    (before, shown), rest = kwh, now - past.used_at
    used = (
        (isinstance(meter, PowerMeter) and meter.kw > _NOTHING_KW)
        or shown - before > _SOMETHING_KWH
        or shown - past.used_kwh > _NOTHING_KW * rest / HOUR
    )
    if not used:
        return past if past.watched_still else replace(past, seen_still=past.seen_still + 1)
    longest = max(past.longest_rest, rest) if sound and past.moves else past.longest_rest
    return replace(
        past, used_at=now, used_kwh=shown, moves=past.moves + 1, longest_rest=longest, seen_still=0
    )


def _with_power(past: Past, kw: float, shown: float, now: float, *, sound: bool) -> Past:
    if kw == past.kw:
        return past
    held = now - past.changed_at if sound and past.kw else 0.0
    return replace(
        past,
        kw=kw,
        changed_at=now,
        changed_kwh=shown,
        wavers=past.wavers + bool(kw and past.kw),
        longest_hold=max(past.longest_hold, held),
    )
