"""Decide what people should be told.

Notices follow from the difference between the snapshot and what was last told. So whatever
quiet hours hold back is sent only if it is still true, and a restart repeats nothing.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import time, tzinfo
from enum import StrEnum

from .days import DAY, clock_hours, day_of, within_hours
from .schedule import Question
from .settings import Mode
from .snapshot import ApplianceSnapshot, Snapshot, Status
from .state import Reason
from .wallet import Source

_LOW_CREDIT_DAYS = (1, 3, 7)
_LONG_PAUSE_DAYS = 3
_MORNING_HOURS = (7.0, 12.0)
_LOW_CREDIT_EVENT = "low_credit_event"


class Topic(StrEnum):
    """What a notice is about."""

    PAUSED = "paused"
    RESUMED = "resumed"
    HEADS_UP = "heads_up"
    CYCLE = "cycle"
    LONG_PAUSE = "long_pause"
    BOOSTED = "boosted"
    OVERRIDDEN = "overridden"
    OFF_FAILED = "off_failed"
    ON_FAILED = "on_failed"
    AT_RISK = "at_risk"
    LOW_CREDIT = "low_credit"
    EMPTY = "empty"
    MORNING = "morning"
    TOP_UP_DAY = "top_up_day"
    TOP_UP_SEEN = "top_up_seen"
    WAS_REGULAR = "was_regular"
    NEXT_DATE = "next_date"
    OVERDUE = "overdue"


@dataclass(frozen=True, slots=True)
class NoticeSettings:
    """What the user asked for."""

    quiet: tuple[time, time] | None = None
    morning_plan: bool = False
    top_up_reminder: bool = False


@dataclass(frozen=True, slots=True)
class Told:
    """What people have been told: for each topic and appliance, a mark of the occasion."""

    marks: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Notice:
    """One message."""

    topic: Topic
    appliances: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class _Occasion:
    """A reason to speak, new if its mark is."""

    topic: Topic
    mark: object
    appliance: str = ""
    urgent: bool = False

    @property
    def key(self) -> str:
        return _key(self.topic, self.appliance)


def due_notices(
    settings: NoticeSettings,
    zone: tzinfo,
    snapshot: Snapshot,
    told: Told,
    failures: Mapping[str, tuple[Topic, float]],
) -> tuple[Told, list[Notice]]:
    """Return what to say now, one notice a topic. `failures` are switches that did not obey."""
    marks = {
        key: mark
        for key, mark in told.marks.items()
        if (about := key.partition(":")[2]) in snapshot.appliances or not about
    }
    hours = clock_hours(snapshot.now, zone)
    quiet = settings.quiet is not None and within_hours(
        hours, *(edge.hour + edge.minute / 60 for edge in settings.quiet)
    )
    occasions = [_Occasion(topic, at, name) for name, (topic, at) in failures.items()]
    if snapshot.mode is not Mode.OFF:
        occasions += _credit_occasions(snapshot, marks)
        occasions += _top_up_occasions(settings, snapshot, hours)
    for appliance in snapshot.appliances.values():
        occasions += _appliance_occasions(snapshot, appliance, marks, zone)
        if appliance.reason in (Reason.BOOSTED, Reason.OVERRIDDEN, Reason.MODE_OFF):
            marks.pop(_key(Topic.PAUSED, appliance.id), None)

    topics: dict[Topic, list[str]] = {}
    for occasion in occasions:
        if marks.get(occasion.key) != str(occasion.mark) and (occasion.urgent or not quiet):
            marks[occasion.key] = str(occasion.mark)
            names = topics.setdefault(occasion.topic, [])
            names += [occasion.appliance] if occasion.appliance else []
    for name in topics.get(Topic.RESUMED, ()):
        del marks[_key(Topic.PAUSED, name)], marks[_key(Topic.RESUMED, name)]
    return Told(marks), [Notice(topic, tuple(names)) for topic, names in topics.items()]


def low_credit_warning(snapshot: Snapshot, told: Told) -> tuple[Told, int | None]:
    """Return the days of a new low-credit warning for automations, which keep no quiet hours."""
    days = _new_low_credit_level(snapshot, told.marks.get(_LOW_CREDIT_EVENT))
    if days is None:
        return told, None
    return Told({**told.marks, _LOW_CREDIT_EVENT: _level_mark(snapshot, days)}), days


def _key(topic: Topic, appliance: str = "") -> str:
    return f"{topic}:{appliance}"


def _period(snapshot: Snapshot) -> str:
    """Name the time between top-ups, in which each warning about credit is given once."""
    return f"{snapshot.next_top_up}/{snapshot.topped_up_at}"


def _level_mark(snapshot: Snapshot, days: int) -> str:
    return f"{_period(snapshot)} {days}"


def _new_low_credit_level(snapshot: Snapshot, mark: str | None) -> int | None:
    if snapshot.runs_out is None or snapshot.runs_out >= snapshot.plan_ends:
        return None
    for days in _LOW_CREDIT_DAYS:
        if mark == _level_mark(snapshot, days):
            return None
        if snapshot.runs_out - snapshot.now <= days * DAY:
            return days
    return None


def _credit_occasions(snapshot: Snapshot, marks: Mapping[str, str]) -> Iterator[_Occasion]:
    if snapshot.status is Status.EMPTY:
        yield _Occasion(Topic.EMPTY, _period(snapshot), urgent=True)
        return
    if snapshot.status is Status.AT_RISK:
        yield _Occasion(Topic.AT_RISK, _period(snapshot))
    if days := _new_low_credit_level(snapshot, marks.get(_key(Topic.LOW_CREDIT))):
        yield _Occasion(Topic.LOW_CREDIT, _level_mark(snapshot, days), urgent=days == 1)


def _top_up_occasions(
    settings: NoticeSettings, snapshot: Snapshot, hours: float
) -> Iterator[_Occasion]:
    short = snapshot.status not in (Status.COMFORTABLE, Status.LEARNING)
    top_up = snapshot.last_top_up
    if top_up and top_up.source is Source.SENSOR and snapshot.now - top_up.at < DAY:
        yield _Occasion(Topic.TOP_UP_SEEN, top_up.at)
    if snapshot.question is Question.OVERDUE:
        if short or settings.top_up_reminder:
            yield _Occasion(Topic.OVERDUE, snapshot.next_top_up)
    elif snapshot.question:
        yield _Occasion(Topic(snapshot.question), _period(snapshot))
    if hours < _MORNING_HOURS[0]:
        return
    if snapshot.today == snapshot.next_top_up and (short or settings.top_up_reminder):
        yield _Occasion(Topic.TOP_UP_DAY, snapshot.today)
    if settings.morning_plan and hours < _MORNING_HOURS[1] and snapshot.virtual_wallet is not None:
        yield _Occasion(Topic.MORNING, snapshot.today)


def _appliance_occasions(
    snapshot: Snapshot, appliance: ApplianceSnapshot, marks: Mapping[str, str], zone: tzinfo
) -> Iterator[_Occasion]:
    name, reason = appliance.id, appliance.reason
    if (since := appliance.paused_since) is not None:
        yield _Occasion(Topic.PAUSED, since, name)
        days = (snapshot.today - day_of(since, zone)).days + 1
        if days >= _LONG_PAUSE_DAYS and snapshot.top_up_needed:
            yield _Occasion(Topic.LONG_PAUSE, since, name)
    elif reason in (Reason.BOOSTED, Reason.OVERRIDDEN):
        yield _Occasion(Topic(reason), appliance.until, name)
    elif reason is not Reason.MODE_OFF and _key(Topic.PAUSED, name) in marks:
        yield _Occasion(Topic.RESUMED, "", name)
    left = appliance.left
    if reason is not Reason.WITHIN_PLAN or left is None or snapshot.status is Status.COMFORTABLE:
        return
    if appliance.finish_cycle:
        if not appliance.running and left < (appliance.cycle_cost or 0.0):
            yield _Occasion(Topic.CYCLE, snapshot.today, name)
    elif appliance.running and left > 0 and not snapshot.doubtful:
        half_an_hour = (appliance.hourly_cost or 0.0) / 2
        if left < max(half_an_hour, appliance.spent_today / 4):
            yield _Occasion(Topic.HEADS_UP, snapshot.today, name)
