"""Work out what span a counter's value covers, from its `last_reset` and its habits."""

from dataclasses import replace
from datetime import datetime, tzinfo

from ..days import DAY, day_end, day_of, day_start
from ..limits import possible_kwh
from .counter import Counter
from .day_totals import ABOUT_A_DAY, LEAST_A_DAY, LONG_SILENCE, last_day
from .moves import SLACK_KWH, USUAL_INTERVAL
from .reports import CounterRead

_UNDER_A_WEEK = 6.5 * DAY

type _Span = tuple[float, float]


def in_period(
    counter: Counter, read: CounterRead, at: float, zone: tzinfo, *, house: bool
) -> Counter | None:
    """Make a counter ready for a reading. Returns None for one of a day that it has left."""
    old, since = counter.suspect or (counter.level, counter.moved_at)
    new_cycle = read.cycle is not None and read.cycle != counter.cycle
    if new_cycle and counter.period and _seconds_between(counter.cycle, read.cycle) < 0:
        return None
    before = counter
    if read.kwh != old or new_cycle:
        habits = counter.habits.after(old, read.kwh, at - since, same_cycle=not new_cycle)
        if habits is not counter.habits or new_cycle:
            counter = replace(counter, habits=habits, cycle=read.cycle or counter.cycle)
    if new_cycle:
        if _is_reset(before, counter, read.kwh, at):
            return counter.from_zero(_announced_day(before, read, at, zone, house=house))
        false = _seconds_between(before.cycle, read.cycle) < ABOUT_A_DAY
        return (
            replace(counter, habits=replace(counter.habits, false_resets=True))
            if false
            else counter
        )
    if _counts_as_it_goes(counter, read.kwh, at):
        return replace(counter, period=None)
    next_total = counter.level != read.kwh > 0 and at - counter.moved_at >= ABOUT_A_DAY
    if counter.period and read.cycle is None and next_total:
        return counter.from_zero(last_day(at, zone))
    return counter


def _is_reset(before: Counter, after: Counter, value: float, at: float) -> bool:
    """Believe a new cycle unless the source announces one with every poll while counting on."""
    if before.cycle is None:
        return False
    if before.period or _is_past_day(before, after.cycle, at):
        return True
    if value > possible_kwh(at - before.moved_at) + SLACK_KWH:
        return False
    if before.habits.cycle_held or after.habits.often_falls:
        return True
    lasted = _seconds_between(before.cycle, after.cycle) >= ABOUT_A_DAY
    return lasted and not before.habits.false_resets


def _announced_day(
    before: Counter, read: CounterRead, at: float, zone: tzinfo, *, house: bool
) -> _Span | None:
    """Return the day that a new cycle's value is the total of, unless it is still being counted."""
    if (began := _time_of(read.cycle)) and _is_past_day(before, read.cycle, at):
        return _whole_day(began + DAY / 2, zone)
    all_at_once = (
        house
        and not before.habits.cycle_held
        and before.lost_at is None
        and at - before.moved_at >= LONG_SILENCE
        and read.kwh >= LEAST_A_DAY
    )
    return last_day(at, zone) if all_at_once else None


def _is_past_day(before: Counter, cycle: str | None, at: float) -> bool:
    """Tell whether a new cycle is a day that had ended, and not a reset that we missed."""
    missed = before.lost_at is not None and before.habits.cycle_held and not before.period
    daily = ABOUT_A_DAY <= _seconds_between(before.cycle, cycle) < _UNDER_A_WEEK
    return daily and not missed and _is_over(cycle, at)


def _counts_as_it_goes(counter: Counter, value: float, at: float) -> bool:
    """Tell whether we were wrong to guess that it reports a day at a time."""
    if counter.period is None or not value > counter.level > 0:
        return False
    # No total is revised within hours of its coming, nor several times a day for days.
    silence, age = at - counter.moved_at, at - counter.period[1]
    busy = silence < USUAL_INTERVAL or (silence < ABOUT_A_DAY and age > 2 * DAY)
    return busy and not _is_over(counter.cycle, at)


def _whole_day(at: float, zone: tzinfo) -> _Span:
    day = day_of(at, zone)
    return day_start(day, zone), day_end(day, zone)


def _is_over(cycle: str | None, at: float) -> bool:
    began = _time_of(cycle)
    return began is not None and at - began >= DAY


def _seconds_between(old: str | None, new: str | None) -> float:
    """Return how long a cycle lasted. One that is not named by a time is taken at its word."""
    first, last = _time_of(old), _time_of(new)
    return _UNDER_A_WEEK if first is None or last is None else last - first


def _time_of(cycle: str | None) -> float | None:
    try:
        moment = datetime.fromisoformat(cycle or "")
    except ValueError:
        return None
    return moment.timestamp() if moment.tzinfo else None
