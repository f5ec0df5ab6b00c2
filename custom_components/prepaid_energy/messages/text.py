"""Put notices into words: all that is due at one moment makes one message."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from hashlib import sha256

from ..engine.days import HOUR
from ..engine.report import Notices, Snapshot, Status, Topic
from ..engine.settings import Mode
from ..engine.switching import SwitchedOff, Switching, SwitchReport
from ..wallet import WalletConfig, Wording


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
    # With what each acts on: appliances' ids, or the top-up or date in question.
    buttons: Mapping[Button, tuple[str, ...]] = field(default_factory=dict)


# Push services limit a message's size. A button that names no appliance acts on all paused.
_MOST_SUBJECTS = 20
# These have a message of their own, because a phone shows only three buttons.
_ABOUT_A_TOP_UP = (Topic.TOP_UP_SEEN, Topic.WAS_REGULAR, Topic.NEXT_DATE)
_CALL_FOR_A_TOP_UP = {
    Topic.PAUSED,
    Topic.LONG_PAUSE,
    Topic.AT_RISK,
    Topic.LOW_CREDIT,
    Topic.EMPTY,
    Topic.TOP_UP_DAY,
    Topic.OVERDUE,
}


@dataclass(frozen=True, slots=True)
class Composer:
    """Writes about one wallet at one moment."""

    words: Wording
    config: WalletConfig
    snapshot: Snapshot
    switches: Mapping[str, SwitchReport]

    def messages(self, notices: Notices) -> Iterator[Message]:
        """Write what is due."""
        top_up = {topic: notices[topic] for topic in notices if topic in _ABOUT_A_TOP_UP}
        rest = {topic: notices[topic] for topic in notices if topic not in top_up}
        if top_up:
            yield Message("top_up", self._text(top_up), self._buttons(top_up))
        if rest:
            # News of the same appliances replaces the last, so that a phone never shows both.
            about = sorted({name for names in rest.values() for name in names})
            tag = sha256(" ".join(about).encode()).hexdigest()[:12] if about else "credit"
            yield Message(tag, self._text(rest), self._buttons(rest))

    def say(self, key: str, appliances: Sequence[str] = ()) -> str:
        """Write one sentence, about some appliances or none."""
        words, snapshot = self.words, self.snapshot
        known = [snapshot.appliances[name] for name in appliances if name in snapshot.appliances]
        until = min((a.until or snapshot.now for a in known), default=snapshot.now)
        cost = sum((a.hourly_cost or 0.0) * ((a.until or until) - snapshot.now) for a in known)
        top_up = snapshot.last_top_up
        return words.say(
            key,
            names=self._listed(appliances),
            others=self._listed(self._giving_way(appliances)),
            until=words.time(until),
            cost=words.amount(cost / HOUR),
            left=words.amount(min((a.left or 0.0 for a in known), default=0.0)),
            cycle_cost=words.amount(max((a.cycle_cost or 0.0 for a in known), default=0.0)),
            left_today=words.amount(max(snapshot.virtual_wallet or 0.0, 0.0)),
            balance=words.amount(snapshot.balance),
            needed=words.amount(snapshot.top_up_needed),
            shortfall=words.amount(snapshot.shortfall),
            amount=words.amount(float(top_up.paid) if top_up else None),
            runs_out=words.day_at(snapshot.runs_out),
            lasts_until=words.day_at(snapshot.lasts_until),
            top_up_day=words.full_date(snapshot.next_top_up),
        )

    def _text(self, notices: Notices) -> str:
        paragraphs = (" ".join(self._sentences(topic, notices)) for topic in notices)
        return "\n".join(filter(None, paragraphs))

    def _sentences(self, topic: Topic, notices: Notices) -> Iterator[str]:
        snapshot, about = self.snapshot, notices[topic]
        match topic:
            case Topic.PAUSED:
                yield from self._pause(about)
            case Topic.BOOSTED | Topic.OVERRIDDEN:
                yield from self._boost(topic, about)
            case Topic.LEFT_OFF:
                if set(about) != set(notices.get(Topic.BOOSTED, ())):
                    yield self.say(topic, about)
                    yield self.say(_counted("switch_on_by_hand", about))
            case Topic.OFF_FAILED | Topic.ON_FAILED:
                yield self.say(_counted(topic, about), about)
            case Topic.CYCLE:
                yield from (self.say(topic, [name]) for name in about)
            case Topic.MORNING:
                paused = [a.id for a in snapshot.appliances.values() if not a.allowed]
                yield self.say(topic)
                yield self.say("morning_paused" if paused else "morning_clear", paused)
            case Topic.EMPTY | Topic.LOW_CREDIT:
                yield from map(self.say, self._credit_keys(topic, notices))
            case _:
                yield self.say(topic, about)

    def _credit_keys(self, topic: Topic, notices: Notices) -> list[str]:
        snapshot = self.snapshot
        if topic is Topic.EMPTY:
            reserve = (snapshot.balance or 0.0) + self.config.settings.tariff.emergency_credit
            advice = ["top_up_advice"] if snapshot.top_up_needed else []
            return ["empty_emergency" if reserve > 0 else topic, *advice]
        if Topic.AT_RISK in notices:
            return ["at_risk_low_credit"]
        pauses_will_do = snapshot.status is Status.RATIONING and Topic.PAUSED not in notices
        return [topic, "low_credit_pauses"] if pauses_will_do else [topic]

    def _pause(self, paused: Sequence[str]) -> Iterator[str]:
        lasts = self.snapshot.status not in (Status.AT_RISK, Status.EMPTY)
        yield self.say("paused" if lasts else "paused_for_essentials", paused)
        by_hand = [name for name in paused if self._switching(name) is not Switching.HELD_OFF]
        if not by_hand:
            yield self.say(_counted("paused_switched", paused))
        elif len(by_hand) < len(paused):
            yield self.say("paused_partly_by_hand", by_hand)
        elif any(self._switching(name) is not Switching.OFF_FAILED for name in paused):
            yield self.say(_counted("paused_by_hand", paused))

    def _boost(self, topic: Topic, boosted: Sequence[str]) -> Iterator[str]:
        yield self.say(topic, boosted)
        if all(self._switching(name) is Switching.LEFT_OFF for name in boosted):
            yield self.say(_counted("switch_on_by_hand", boosted))
        if any(self.snapshot.appliances[name].hourly_cost for name in boosted):
            yield self.say("boost_cost", boosted)
            if self._giving_way(boosted):
                yield self.say("boost_gives_way", boosted)
            elif self.snapshot.top_up_needed:
                yield self.say("boost_later_days")

    def _buttons(self, notices: Notices) -> dict[Button, tuple[str, ...]]:
        snapshot, buttons = self.snapshot, {}
        if paused := (*notices.get(Topic.PAUSED, ()), *notices.get(Topic.LONG_PAUSE, ())):
            subjects = paused if len(paused) <= _MOST_SUBJECTS else ()
            buttons[Button.USE_ANYWAY] = subjects
            if snapshot.mode is Mode.NOTIFY and self.config.switches.keys() & paused:
                buttons[Button.SWITCH_OFF] = subjects
        if notices.keys() & _CALL_FOR_A_TOP_UP:
            buttons[Button.TOPPED_UP] = ()
        if Topic.TOP_UP_SEEN in notices:
            buttons[Button.UNDO] = (str(snapshot.topped_up_at),)
        if Topic.WAS_REGULAR in notices:
            buttons[Button.REGULAR] = buttons[Button.EXTRA] = (str(snapshot.next_top_up),)
        return buttons

    def _switching(self, name: str) -> Switching | None:
        return self.switches[name].switching if name in self.switches else None

    def _giving_way(self, boosted: Sequence[str]) -> list[str]:
        appliances = self.snapshot.appliances
        others = (other for a in boosted if a in appliances for other in appliances[a].gives_way)
        return [other for other in dict.fromkeys(others) if other not in boosted]

    def _listed(self, appliances: Iterable[str]) -> str:
        names = self.config.names
        return self.words.names([names.get(a) or self.switches[a].name for a in appliances])


def compose_release(words: Wording, still_off: Sequence[SwitchedOff]) -> Message:
    """Say what is still off although its wallet has gone."""
    names = words.names([before.name for before in still_off])
    keys = [_counted(Topic.ON_FAILED, still_off)]
    if not any(before.comes_back for before in still_off):
        keys = [Topic.LEFT_OFF, _counted("switch_on_by_hand", still_off)]
    text = " ".join(words.say(key, names=names) for key in keys)
    return Message(sha256(text.encode()).hexdigest()[:12], text)


def _counted(key: str, appliances: Sequence[object]) -> str:
    return f"{key}_many" if len(appliances) > 1 else key
