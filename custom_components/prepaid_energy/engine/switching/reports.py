"""How each switch stands, for the messages."""

from dataclasses import dataclass
from enum import StrEnum


class Switching(StrEnum):
    """What we have done with an appliance's switch."""

    HELD_OFF = "held_off"
    OFF_FAILED = "off_failed"
    COMING_BACK = "coming_back"
    BACK_ON = "back_on"
    LEFT_OFF = "left_off"
    ON_FAILED = "on_failed"


@dataclass(frozen=True, slots=True)
class SwitchReport:
    """How a switch stands. Its appliance may have been removed, so it carries the name."""

    switching: Switching
    name: str
    # The same for as long as it is about the same pause.
    occasion: float | None = None
