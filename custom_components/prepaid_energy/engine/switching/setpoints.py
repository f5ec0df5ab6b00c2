"""A thermostat's targets, and which change to them saves energy."""

from dataclasses import dataclass, replace

# A thermostat rounds what it is sent to its own step, which is at most a degree.
_ROUNDING = 0.51


@dataclass(frozen=True, slots=True)
class Setpoints:
    """One target, or a range below which it heats and above which it cools."""

    target: float | None = None
    low: float | None = None
    high: float | None = None

    def is_near(self, other: Setpoints | None) -> bool:
        """Tell whether both are the same but for a thermostat's rounding."""
        return other is not None and self.changed_from(other) is None

    def changed_from(self, other: Setpoints) -> float | None:
        """Return the one of these that the other does not have."""
        for own, theirs in (
            (self.target, other.target),
            (self.low, other.low),
            (self.high, other.high),
        ):
            if own is not None and (theirs is None or abs(own - theirs) > _ROUNDING):
                return own
        return None


@dataclass(frozen=True, slots=True, kw_only=True)
class Dial:
    """How a thermostat is set, and what it can do in its present mode."""

    setpoints: Setpoints
    heats: bool
    cools: bool
    lowest: float | None = None
    highest: float | None = None

    def saving(self, temperature: float) -> Setpoints | None:
        """Return its targets moved to a temperature, or None if that would not surely save."""
        now = self.setpoints
        if self.lowest is not None and self.highest is not None:
            temperature = min(max(temperature, self.lowest), self.highest)
        wanted = now
        # One target for both heating and cooling cannot be moved without starting the other.
        if now.target is not None and self.heats != self.cools:
            wanted = replace(now, target=(min if self.heats else max)(now.target, temperature))
        elif now.low is not None and now.high is not None:
            wanted = replace(
                now,
                low=min(now.low, temperature) if self.heats else now.low,
                high=max(now.high, temperature) if self.cools else now.high,
            )
        return None if wanted.is_near(now) else wanted
