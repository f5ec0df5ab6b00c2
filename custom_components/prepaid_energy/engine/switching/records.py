"""What we remember of an entity that we turned off, and of our attempts."""

from dataclasses import dataclass
from enum import StrEnum

from ..days import MINUTE

# A little under a minute, so that each minute's look finds a retry due.
RETRY_AFTER = 50.0
# How long a command may take to show, and an entity may be offline, before we tell someone.
PATIENCE = 3 * MINUTE
_TRIES = 3


class Hand(StrEnum):
    """Who turned an entity off."""

    OURS = "ours"
    THEIRS = "theirs"
    # We gave up and asked for help, so it may be a late command or a person.
    UNSURE = "unsure"


@dataclass(frozen=True, slots=True, kw_only=True)
class SwitchedOff:
    """A paused appliance's entity that is off or was told to be, and how it was."""

    entity_id: str
    # What to call it, should the appliance be removed.
    name: str
    # When it was seen to go off, or until then when it was last told to.
    at: float
    back_on: bool
    min_off: float = 0.0
    hand: Hand = Hand.OURS
    mode: str | None = None
    level: int | None = None
    # Seen to be off. If it is on after that, someone wanted it on.
    confirmed: bool = False
    # Switched off from a message, whatever the mode.
    by_request: bool = False

    @property
    def comes_back(self) -> bool:
        """Tell whether we may turn it on."""
        return self.back_on and self.hand is Hand.OURS

    def may_yet_go_off(self, now: float) -> bool:
        """Tell whether our command may still be on its way."""
        return not self.confirmed and now - self.at < PATIENCE

    def is_resting(self, now: float) -> bool:
        """Tell whether it is too soon for a compressor to start again."""
        return self.confirmed and now - self.at < self.min_off


@dataclass(slots=True, kw_only=True)
class Effort:
    """Our attempts to turn one entity on, or off."""

    on: bool
    # When we last tried, or began to wait for the entity.
    at: float
    tries: int = 0
    failed: bool = False

    def take_turn(self, now: float) -> bool:
        """Count an attempt, if one is due."""
        if self.is_spent or (self.tries and now - self.at < RETRY_AFTER):
            return False
        self.tries, self.at = self.tries + 1, now
        return True

    @property
    def is_spent(self) -> bool:
        """Tell whether we have tried as often as we will."""
        return self.tries >= _TRIES

    def is_overdue(self, now: float) -> bool:
        """Tell whether it should have worked by now."""
        return now - self.at >= PATIENCE


@dataclass(frozen=True, slots=True)
class SwitchMemory:
    """What is kept of the switches, beside those that are off."""
