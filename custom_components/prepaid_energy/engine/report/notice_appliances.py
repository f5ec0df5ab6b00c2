"""When to speak of an appliance.

A short ration can mean three pauses a day. The first is told, with the day's other times. A later
one is told only if the appliance runs on through it. An end that comes when promised is no news.
"""

from collections.abc import Iterator, Mapping
from datetime import tzinfo

from ..days import DAY, MINUTE, day_of, day_start
from ..plan import Reason
from ..switching import Switching, SwitchReport
from .appliances import ApplianceSnapshot
from .figures import Snapshot, Status
from .notice_topics import Occasion, Topic, mark_key

_LONG_PAUSE_DAYS = 3
# A heads-up is of use only with ten minutes' running left, and more than the day's small change.
_WARNING_HOURS = 1 / 6
_WARNING_SHARE = 0.02
# Pauses end on quarter hours.
_ON_TIME = 20 * MINUTE
# Long enough for a meter to show that an appliance was switched off.
_RUNS_ON = 35 * MINUTE
_EXEMPT = (Reason.BOOSTED, Reason.OVERRIDDEN)
_ASKED_FOR = (*_EXEMPT, Reason.MODE_OFF)
# The time at which we said that a pause would end, and the last day whose times were given.
_PROMISED = "promised"
_TIMES_GIVEN = "times_given"


def promised_end(snapshot: Snapshot, appliance: ApplianceSnapshot, zone: tzinfo) -> float | None:
    """Return when a pause ends, if that is a time to be named and not just a day."""
    until = appliance.until
    if until is None or until == day_start(day_of(until, zone), zone):
        return None
    return until if snapshot.now < until < snapshot.now + DAY else None


def switch_occasions(
    snapshot: Snapshot, switches: Mapping[str, SwitchReport]
) -> Iterator[Occasion]:
    """Yield the switches that need a person."""
    for name, report in switches.items():
        appliance = snapshot.appliances.get(name)
        match report.switching:
            case Switching.OFF_FAILED | Switching.UNDONE | Switching.ON_FAILED:
                yield Occasion(Topic(report.switching), report.occasion, name)
            case Switching.LEFT_OFF if appliance is None or appliance.allowed:
                yield Occasion(Topic.LEFT_OFF, report.occasion, name)


def appliance_occasions(
    snapshot: Snapshot, appliance: ApplianceSnapshot, marks: Mapping[str, str], zone: tzinfo
) -> Iterator[Occasion]:
    """Yield an appliance's pause or boost, or the sign that a pause is near."""
    name = appliance.id
    times_given = marks.get(mark_key(_TIMES_GIVEN, name)) == str(snapshot.today)
    if (since := appliance.paused_since) is not None:
        runs_on = appliance.metered and appliance.running and snapshot.now - since >= _RUNS_ON
        if runs_on or not times_given:
            yield Occasion(Topic.PAUSED, since, name)
        days = (snapshot.today - day_of(since, zone)).days + 1
        if days >= _LONG_PAUSE_DAYS and snapshot.top_up_needed:
            yield Occasion(Topic.LONG_PAUSE, since, name)
    elif appliance.reason in _EXEMPT:
        yield Occasion(Topic(appliance.reason), appliance.until, name)
    elif not times_given and (topic := _nearly_used(snapshot, appliance)):
        yield Occasion(topic, snapshot.today, name)


def note_promise(
    snapshot: Snapshot, appliance: ApplianceSnapshot, marks: dict[str, str], zone: tzinfo
) -> None:
    """Remember what the message about a pause says of its end."""
    marks.pop(mark_key(_PROMISED, appliance.id), None)
    if until := promised_end(snapshot, appliance, zone):
        marks[mark_key(_PROMISED, appliance.id)] = str(until)
        marks[mark_key(_TIMES_GIVEN, appliance.id)] = str(snapshot.today)


def forget_broken_promise(
    snapshot: Snapshot, appliance: ApplianceSnapshot, marks: dict[str, str]
) -> None:
    """Have a pause told again if it outlasts the time that we gave."""
    promised = marks.get(mark_key(_PROMISED, appliance.id))
    same_pause = marks.get(mark_key(Topic.PAUSED, appliance.id)) == str(appliance.paused_since)
    if promised and same_pause and snapshot.now > float(promised) + _ON_TIME:
        _forget(appliance, marks, Topic.PAUSED, _PROMISED, _TIMES_GIVEN)


def end_pause(
    snapshot: Snapshot,
    appliance: ApplianceSnapshot,
    report: SwitchReport | None,
    marks: dict[str, str],
    *,
    quiet: bool,
) -> Topic | None:
    """Close a pause that was told and is over, and return the news of that, if any."""
    if not appliance.allowed or mark_key(Topic.PAUSED, appliance.id) not in marks:
        return None
    switching = report.switching if report else None
    promised = marks.get(mark_key(_PROMISED, appliance.id))
    if appliance.reason not in _ASKED_FOR:
        if promised and snapshot.now >= float(promised) - _ON_TIME:
            _forget(appliance, marks, Topic.PAUSED, _PROMISED)
            return None
        if quiet or switching is Switching.COMING_BACK:
            return None
    # The day's times no longer hold either.
    _forget(appliance, marks, Topic.PAUSED, _PROMISED, _TIMES_GIVEN)
    # A boost, and a switch that is still off, have notices of their own.
    if appliance.reason in _ASKED_FOR or switching in (Switching.LEFT_OFF, Switching.ON_FAILED):
        return None
    return Topic.BACK_ON if switching is Switching.BACK_ON else Topic.RESUMED


def _forget(appliance: ApplianceSnapshot, marks: dict[str, str], *names: str) -> None:
    for name in names:
        marks.pop(mark_key(name, appliance.id), None)


def _nearly_used(snapshot: Snapshot, appliance: ApplianceSnapshot) -> Topic | None:
    left = appliance.left
    rationed = appliance.reason is Reason.WITHIN_PLAN and snapshot.status is not Status.COMFORTABLE
    if left is None or not rationed:
        return None
    if appliance.finish_cycle:
        return Topic.CYCLE if appliance.uses_left == 0 and not appliance.running else None
    least = max(
        _WARNING_HOURS * (appliance.hourly_cost or 0.0),
        _WARNING_SHARE * (snapshot.daily_allowance or 0.0),
    )
    near = least < left < max(3 * least, appliance.spent_today / 4)
    return Topic.HEADS_UP if near and appliance.running and not snapshot.doubtful else None
