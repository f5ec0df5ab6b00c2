"""Put a notice into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from .config import WalletConfig
from .engine.days import HOUR
from .engine.notices import Notice, Topic
from .engine.settings import Mode
from .engine.snapshot import Snapshot, Status
from .wording import Wording


class Button(StrEnum):
    """A button on a phone's message."""

    USE_ANYWAY = "use_anyway"
    SWITCH_OFF = "switch_off"
    TOPPED_UP = "topped_up"
    UNDO = "undo"
    REGULAR = "regular"
    EXTRA = "extra"


@dataclass(frozen=True, slots=True)
class Message:
    """Plain text. A new message replaces an earlier one with the same tag."""

    tag: str
    text: str
    buttons: tuple[Button, ...] = ()
    # What its buttons act on: appliances' ids, or the top-up or date in question.
    subjects: tuple[str, ...] = ()


_ABOUT_CREDIT = (
    Topic.LONG_PAUSE,
    Topic.AT_RISK,
    Topic.LOW_CREDIT,
    Topic.EMPTY,
    Topic.TOP_UP_DAY,
    Topic.OVERDUE,
)


def compose(words: Wording, config: WalletConfig, snapshot: Snapshot, notice: Notice) -> Message:
    """Write a notice's message."""
    topic, appliances = notice.topic, notice.appliances
    values = _values(words, config, snapshot, appliances)
    keys = _sentences(config, snapshot, notice)
    text = " ".join(words.say(key, **values) for key in keys)
    buttons: tuple[Button, ...] = (Button.TOPPED_UP,) if topic in _ABOUT_CREDIT else ()
    subjects = appliances
    if topic is Topic.PAUSED:
        by_hand = snapshot.mode is Mode.NOTIFY and any(a in config.switches for a in appliances)
        switch_off = (Button.SWITCH_OFF,) if by_hand else ()
        buttons = (Button.USE_ANYWAY, *switch_off, Button.TOPPED_UP)
    elif topic is Topic.TOP_UP_SEEN:
        buttons, subjects = (Button.UNDO,), (str(snapshot.topped_up_at),)
    elif topic is Topic.WAS_REGULAR:
        buttons, subjects = (Button.REGULAR, Button.EXTRA), (str(snapshot.next_top_up),)
    # A pause and its end replace each other, so that a phone never shows both.
    tag = Topic.PAUSED if topic is Topic.RESUMED else topic
    return Message("_".join((tag, *appliances[:1])), text, buttons, subjects)


def _sentences(config: WalletConfig, snapshot: Snapshot, notice: Notice) -> list[str]:
    topic = notice.topic
    appliances = [snapshot.appliances[name] for name in notice.appliances]
    match topic:
        case Topic.PAUSED:
            switched = snapshot.mode is Mode.SWITCH and all(
                a.id in config.switches for a in appliances
            )
            lasts = snapshot.status not in (Status.AT_RISK, Status.EMPTY)
            return [
                "paused",
                "paused_why" if lasts else "paused_why_short",
                "paused_switched" if switched else "paused_by_hand",
            ]
        case Topic.BOOSTED | Topic.OVERRIDDEN:
            costed = any(appliance.hourly_cost for appliance in appliances)
            gives_way = any(appliance.gives_way for appliance in appliances)
            return [topic, *["boost_cost"] * costed, *["boost_gives_way"] * gives_way]
        case Topic.MORNING:
            paused = any(not appliance.allowed for appliance in snapshot.appliances.values())
            return [topic, "morning_paused" if paused else "morning_clear"]
        case Topic.EMPTY:
            tariff = config.settings.tariff
            in_reserve = (snapshot.balance or 0.0) + tariff.emergency_credit > 0
            advice = ["top_up_advice"] * bool(snapshot.top_up_needed)
            return ["empty_emergency" if in_reserve else topic, *advice]
    return [topic]


def _values(
    words: Wording, config: WalletConfig, snapshot: Snapshot, names: tuple[str, ...]
) -> dict[str, str]:
    def listed(ids: Iterable[str]) -> str:
        return words.names([config.names[name] for name in dict.fromkeys(ids)])

    appliances = [snapshot.appliances[name] for name in names]
    until = max((appliance.until or snapshot.now for appliance in appliances), default=snapshot.now)
    hourly = sum(appliance.hourly_cost or 0.0 for appliance in appliances)
    top_up = snapshot.last_top_up
    return {
        "names": listed(names),
        "paused_names": listed(a.id for a in snapshot.appliances.values() if not a.allowed),
        "others": listed(other for appliance in appliances for other in appliance.gives_way),
        "until": words.time(until),
        "cost": words.amount(hourly * (until - snapshot.now) / HOUR),
        "left": words.amount(min((a.left or 0.0 for a in appliances), default=0.0)),
        "cycle_cost": words.amount(max((a.cycle_cost or 0.0 for a in appliances), default=0.0)),
        "left_today": words.amount(max(snapshot.virtual_wallet or 0.0, 0.0)),
        "balance": words.amount(snapshot.balance),
        "needed": words.amount(snapshot.top_up_needed),
        "shortfall": words.amount(snapshot.shortfall),
        "amount": words.amount(float(top_up.paid) if top_up else None),
        "runs_out": words.day_at(snapshot.runs_out),
        "lasts_until": words.day_at(snapshot.lasts_until),
        "top_up_day": words.full_date(snapshot.next_top_up),
    }
