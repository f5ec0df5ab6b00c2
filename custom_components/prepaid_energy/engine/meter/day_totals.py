"""Know a house sensor of whole days' totals that has no `last_reset`, by its one move a day."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import tzinfo

from ..days import DAY, HOUR, ONE_DAY, clock_hours, day_of, day_start
from .counter import Counter
from .counter_habits import LoneMove
from .use import Use

ABOUT_A_DAY = 20 * HOUR
LONG_SILENCE = 6 * HOUR
# The range of a home's total for one day.
LEAST_A_DAY, _MOST_A_DAY = 2.0, 150.0
# From this clock hour on, a day's total is today's.
_EVENING = 18
_KEPT_MOVES = 31

# The kWh that the home uses in a day, by each kind of evidence other than this counter's moves.
type UsualDays = Callable[[], Iterable[float]]


def lone_move(counter: Counter, value: float, at: float) -> LoneMove | None:
    """Return a reading as a move, if it could be the next day's total."""
    if not LEAST_A_DAY <= value <= _MOST_A_DAY or counter.period:
        return None
    old, since = _last_shown(counter)
    first = not counter.step_began and not counter.habits.lone_moves
    if value == old or not LEAST_A_DAY <= old <= _MOST_A_DAY:
        return None
    return LoneMove(old, value, since, at) if first or at - since >= ABOUT_A_DAY else None


def shows_totals(counter: Counter, move: LoneMove, usual: UsualDays) -> bool:
    """Tell whether its moves are no running total's: one fell, or a day uses what it shows."""
    moves = (*counter.habits.lone_moves, move)
    silence = move.at - move.since
    alone = len(moves) == 1
    if alone and (counter.lost_at is not None or silence < LONG_SILENCE):
        # We may have missed its other moves, or it may be back at a saved value.
        return False
    if any(each.old / 4 <= each.value < 0.98 * each.old for each in moves):
        return True
    if alone and (counter.step_began or silence < DAY / 2):
        return False
    level = sum(each.value for each in moves) / len(moves)
    step = sum(abs(each.value - each.old) for each in moves) / len(moves)
    return any(3 * step < kwh and kwh / 2 <= level <= 2 * kwh for kwh in usual())


def as_totals(counter: Counter, at: float, zone: tzinfo) -> tuple[Counter, list[Use]]:
    """Begin to read it as totals. Its earlier moves are taken back, and their days charged."""
    uses = []
    for move in counter.habits.lone_moves:
        if move.kwh:
            uses.append(Use(move.used_from, move.at, -move.kwh, move.late))
        uses.append(Use(*last_day(move.at, zone), move.value, late=True))
    return _with_moves(counter, ()).from_zero(last_day(at, zone)), uses


def remember(before: Counter, after: Counter, move: LoneMove | None, use: Use | None) -> Counter:
    """Keep a lone move with what it was charged. Any other move shows that it counts as it goes."""
    moves = before.habits.lone_moves
    if move is None:
        value = after.suspect[0] if after.suspect else after.level
        counts = moves and value not in (0, moves[-1].value, before.level)
        return _with_moves(after, ()) if counts else after
    if use:
        move = replace(move, kwh=use.kwh, used_from=use.start, late=use.late)
    return _with_moves(after, (*moves, move)[-_KEPT_MOVES:])


def last_day(at: float, zone: tzinfo) -> tuple[float, float]:
    """Return the span that a total which arrives at a time is for."""
    today = day_of(at, zone)
    if clock_hours(at, zone) >= _EVENING:
        return day_start(today, zone), at
    return day_start(today - ONE_DAY, zone), day_start(today, zone)


def _last_shown(counter: Counter) -> tuple[float, float]:
    """Return its last value and when that came, whether believed or not. Zero is a placeholder."""
    if moves := counter.habits.lone_moves:
        return moves[-1].value, moves[-1].at
    suspect = counter.suspect
    return suspect if suspect and suspect[0] else (counter.level, counter.moved_at)


def _with_moves(counter: Counter, moves: tuple[LoneMove, ...]) -> Counter:
    return replace(counter, habits=replace(counter.habits, lone_moves=moves))
