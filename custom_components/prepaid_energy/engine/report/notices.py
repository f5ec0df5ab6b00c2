"""Decide what people should be told.

Notices follow from the difference between the snapshot and what was last told. So whatever
quiet hours hold back is sent only if it is still true, and a restart repeats nothing.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import time, tzinfo
from enum import StrEnum

from ..days import DAY, HOUR, clock_hours, day_of, hours_of, within_hours
from ..plan import Reason
from ..schedule import Question
from ..settings import Mode
from ..switching import Switching, SwitchReport
from ..wallet import Source
from .appliances import ApplianceSnapshot
from .figures import Snapshot, Status

_LOW_CREDIT_DAYS = (1, 3, 7)
_LONG_PAUSE_DAYS = 3
_MORNING_HOURS = (7.0, 12.0)
# A cut-off this soon after quiet hours would leave no time to top up.
_TIME_TO_TOP_UP = 3 * HOUR
# A heads-up is of use only with ten minutes' running left, and more than the day's small change.
_WARNING_HOURS = 1 / 6
_WARNING_SHARE = 0.02
_LOW_CREDIT_EVENT = "low_credit_event"
_EXEMPT = (Reason.BOOSTED, Reason.OVERRIDDEN)
_ASKED_FOR = (*_EXEMPT, Reason.MODE_OFF)


class Topic(StrEnum):
    """What a notice is about, in the order that a message tells them."""

    EMPTY = "empty"
    AT_RISK = "at_risk"
    LOW_CREDIT = "low_credit"
    MORNING = "morning"
    PAUSED = "paused"
    LONG_PAUSE = "long_pause"
    OFF_FAILED = "off_failed"
    BACK_ON = "back_on"
    RESUMED = "resumed"
    LEFT_OFF = "left_off"
    ON_FAILED = "on_failed"
    BOOSTED = "boosted"
    OVERRIDDEN = "overridden"
    HEADS_UP = "heads_up"
    CYCLE = "cycle"
    TOP_UP_DAY = "top_up_day"
    OVERDUE = "overdue"
    TOP_UP_SEEN = "top_up_seen"
    WAS_REGULAR = "was_regular"
    NEXT_DATE = "next_date"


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


# Each topic that is due, with the appliances that it is about.
type Notices = Mapping[Topic, tuple[str, ...]]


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
    switches: Mapping[str, SwitchReport],
) -> tuple[Told, Notices]:
    """Return what to say now, and what will then have been told."""
    known = {"", *snapshot.appliances, *switches}
    marks = {key: mark for key, mark in told.marks.items() if key.partition(":")[2] in known}
    hours = clock_hours(snapshot.now, zone)
    quiet_for = _quiet_seconds_left(settings, hours)
    occasions = list(_switch_occasions(snapshot, switches))
    if snapshot.mode is not Mode.OFF:
        occasions += _credit_occasions(snapshot, marks, quiet_for)
        occasions += _top_up_occasions(settings, snapshot, hours, zone)
    for appliance in snapshot.appliances.values():
        occasions += _appliance_occasions(snapshot, appliance, zone)

    notices: dict[Topic, tuple[str, ...]] = {}
    for occasion in occasions:
        if marks.get(occasion.key) != str(occasion.mark) and (occasion.urgent or not quiet_for):
            marks[occasion.key] = str(occasion.mark)
            about = (occasion.appliance,) if occasion.appliance else ()
            notices[occasion.topic] = notices.get(occasion.topic, ()) + about
    for appliance in snapshot.appliances.values():
        key, report = _key(Topic.PAUSED, appliance.id), switches.get(appliance.id)
        switching = report.switching if report else None
        if not appliance.allowed or key not in marks:
            continue
        if appliance.reason in _ASKED_FOR:
            del marks[key]
        elif not quiet_for and switching is not Switching.COMING_BACK:
            del marks[key]
            # A switch that is still off has a notice of its own.
            if switching not in (Switching.LEFT_OFF, Switching.ON_FAILED):
                topic = Topic.BACK_ON if switching is Switching.BACK_ON else Topic.RESUMED
                notices[topic] = (*notices.get(topic, ()), appliance.id)
    return Told(marks), {topic: notices[topic] for topic in Topic if topic in notices}


def low_credit_warning(snapshot: Snapshot, told: Told) -> tuple[Told, int | None]:
    """Return the days of a new low-credit warning for automations, which keep no quiet hours."""
    days = _new_low_credit_level(snapshot, told.marks.get(_LOW_CREDIT_EVENT))
    if days is None:
        return told, None
    return Told({**told.marks, _LOW_CREDIT_EVENT: _level_mark(snapshot, days)}), days


def _key(topic: Topic, appliance: str = "") -> str:
    return f"{topic}:{appliance}"


def _quiet_seconds_left(settings: NoticeSettings, hours: float) -> float:
    if settings.quiet is None:
        return 0.0
    start, end = map(hours_of, settings.quiet)
    return (end - hours) % 24 * HOUR if within_hours(hours, start, end) else 0.0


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


def _credit_occasions(
    snapshot: Snapshot, marks: Mapping[str, str], quiet_for: float
) -> Iterator[_Occasion]:
    if snapshot.status is Status.EMPTY:
        yield _Occasion(Topic.EMPTY, _period(snapshot), urgent=True)
        return
    too_late = min(snapshot.now + quiet_for + _TIME_TO_TOP_UP, snapshot.plan_ends)
    imminent = snapshot.runs_out is not None and snapshot.runs_out < too_late
    if snapshot.status is Status.AT_RISK:
        yield _Occasion(Topic.AT_RISK, _period(snapshot), urgent=imminent)
    if days := _new_low_credit_level(snapshot, marks.get(_key(Topic.LOW_CREDIT))):
        yield _Occasion(Topic.LOW_CREDIT, _level_mark(snapshot, days), urgent=imminent)


def _top_up_occasions(
    settings: NoticeSettings, snapshot: Snapshot, hours: float, zone: tzinfo
) -> Iterator[_Occasion]:
    remind = settings.top_up_reminder or snapshot.status not in (
        Status.COMFORTABLE,
        Status.LEARNING,
    )
    top_up = snapshot.last_top_up
    if top_up and top_up.source is Source.SENSOR and snapshot.now - top_up.at < DAY:
        yield _Occasion(Topic.TOP_UP_SEEN, top_up.at)
    if snapshot.question is Question.OVERDUE:
        if remind:
            yield _Occasion(Topic.OVERDUE, snapshot.next_top_up)
    elif snapshot.question:
        yield _Occasion(Topic(snapshot.question), _period(snapshot))
    if hours < _MORNING_HOURS[0]:
        return
    done = snapshot.topped_up_at and day_of(snapshot.topped_up_at, zone) == snapshot.today
    if snapshot.today == snapshot.next_top_up and remind and not done:
        yield _Occasion(Topic.TOP_UP_DAY, snapshot.today)
    if settings.morning_plan and hours < _MORNING_HOURS[1] and snapshot.virtual_wallet is not None:
        yield _Occasion(Topic.MORNING, snapshot.today)


def _switch_occasions(
    snapshot: Snapshot, switches: Mapping[str, SwitchReport]
) -> Iterator[_Occasion]:
    for name, report in switches.items():
        appliance = snapshot.appliances.get(name)
        match report.switching:
            case Switching.OFF_FAILED | Switching.ON_FAILED:
                yield _Occasion(Topic(report.switching), report.occasion, name)
            case Switching.LEFT_OFF if appliance is None or appliance.allowed:
                yield _Occasion(Topic.LEFT_OFF, report.occasion, name)


def _appliance_occasions(
    snapshot: Snapshot, appliance: ApplianceSnapshot, zone: tzinfo
) -> Iterator[_Occasion]:
    name, reason = appliance.id, appliance.reason
    if (since := appliance.paused_since) is not None:
        yield _Occasion(Topic.PAUSED, since, name)
        days = (snapshot.today - day_of(since, zone)).days + 1
        if days >= _LONG_PAUSE_DAYS and snapshot.top_up_needed:
            yield _Occasion(Topic.LONG_PAUSE, since, name)
    elif reason in _EXEMPT:
        yield _Occasion(Topic(reason), appliance.until, name)
    left = appliance.left
    if reason is not Reason.WITHIN_PLAN or left is None or snapshot.status is Status.COMFORTABLE:
        return
    if appliance.finish_cycle:
        if not appliance.running and left < (appliance.cycle_cost or 0.0):
            yield _Occasion(Topic.CYCLE, snapshot.today, name)
    elif appliance.running and not snapshot.doubtful:
        least = max(
            _WARNING_HOURS * (appliance.hourly_cost or 0.0),
            _WARNING_SHARE * (snapshot.daily_allowance or 0.0),
        )
        if least < left < max(3 * least, appliance.spent_today / 4):
            yield _Occasion(Topic.HEADS_UP, snapshot.today, name)
