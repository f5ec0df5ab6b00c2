"""The witnesses that a source is weighed against: its past, its switch, the house and the balance.

Each takes the source's standing and returns it brought up to date, with a finding if it
contradicts the source. None remembers a verdict, so a source that agrees again is believed again.
"""

from dataclasses import dataclass, replace

from ..days import DAY, HOUR, MINUTE
from ..meter import LONGEST_RESTART, Case, Counter, Fault, Finding, Past, PowerMeter, Standing

# Less than this is nothing, and less than the other is standby.
_NOTHING_KW = 0.002
_STANDBY_KW = 0.05
_SOMETHING_KWH = 0.05
# Longer than the sun is up; than a meter that reports daily takes; and never two days.
_PATIENCE, _FROZEN_PATIENCE, _UTMOST_PATIENCE = 20 * HOUR, 24.5 * HOUR, 46 * HOUR
_LATELY = 6 * HOUR
_SLOW_TO_REPORT = 30 * MINUTE
_STRIKES = 3
# No wrong price or tax explains a factor as large as the first, and the second is agreement.
_FAR_OUT, _NEAR = 5.0, 2.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Scene:
    """One source at the moment of weighing."""

    now: float
    meter: Counter | PowerMeter
    kwh: float
    finding: Finding | None
    house: bool
    off_since: float | None
    # It is an essential appliance, or one that is meant to be off.
    essential: bool
    resting: bool
    # When it, or another of the meters that together are all that we charge, last showed use.
    peers_used_at: float | None
    # Nothing else says that the home has no power, or something says that it is using some.
    has_credit: bool
    others_used: bool
    # The house meter's mean kW since the last weighing; and its kWh and the hours since the last
    # comparison, if one is due. None without a house meter that is believed.
    house_kw: float | None
    house_hours: tuple[float, float] | None
    dark: bool


type Testimony = tuple[Standing, Finding | None]


def remember(
    standing: Standing, meter: Counter | PowerMeter, kwh: float, now: float, *, sound: bool
) -> Past:
    """Add what a source has done since the last weighing to its past."""
    past = standing.past
    rest = now - past.used_at
    if meter.lost_at is not None:
        return past if past.up_since is None else replace(past, up_since=None)
    if past.up_since is None:
        past = replace(past, up_since=now, returns=past.moves > 0)
    drawing = isinstance(meter, PowerMeter) and meter.kw > _NOTHING_KW
    if (
        drawing
        or kwh - standing.kwh > _SOMETHING_KWH
        or kwh - past.used_kwh > _NOTHING_KW * rest / HOUR
    ):
        longest = max(past.longest_rest, rest) if sound and past.moves else past.longest_rest
        past = replace(past, used_at=now, used_kwh=kwh, moves=past.moves + 1, longest_rest=longest)
    up = now - (past.up_since or now)
    if not past.stays and (up >= DAY or min(up, now - past.used_at) >= HOUR):
        past = replace(past, stays=True)
    if isinstance(meter, Counter) and meter.habits.falls < 0:
        past = replace(past, sound_at=now)
    return past


def by_its_past(scene: Scene, standing: Standing) -> Testimony:
    """A total does not keep falling, and what is always in use does not show nothing for a day."""
    meter, past = scene.meter, standing.past
    if isinstance(meter, Counter) and _is_no_total(scene, meter):
        return standing, Finding(Fault.NOT_A_TOTAL, scene.now, past.sound_at)
    if meter.lost_at is not None:
        missed = isinstance(meter, PowerMeter) and past.stays
        if missed and scene.now - meter.lost_at > LONGEST_RESTART:
            return standing, Finding(Fault.LOST, meter.heard_at, meter.heard_at)
        # With no value it can neither be found out nor clear itself.
        return standing, scene.finding if scene.finding and scene.finding.fault.sets_aside else None
    judge = _still_house if scene.house else _still_appliance
    if (fault := judge(scene, standing)) is None:
        return standing, None
    return standing, Finding(fault, past.used_at, past.used_at)


def by_its_switch(scene: Scene, standing: Standing) -> Testimony:
    """What is off uses nothing, unless its meter moves like a live one or the house agrees."""
    meter, off, case = scene.meter, scene.off_since, standing.switch
    if off is None:
        return standing if case == Case() else replace(standing, switch=Case()), None
    if isinstance(meter, PowerMeter):
        stale = meter.stale_kw > _STANDBY_KW and meter.lost_at is None
        found = stale and scene.now - off >= _SLOW_TO_REPORT
        return standing, Finding(Fault.RUNS_WHILE_OFF, off, off, meter.stale_kw) if found else None
    # A counter that adds up a stale power goes on at exactly the same pace.
    if (gained := scene.kwh - standing.kwh) > 0:
        steady = meter.kw > _STANDBY_KW and abs(meter.kw - case.kw) <= meter.kw / 10
        borne_out = scene.house_kw is not None and scene.house_kw >= 0.8 * meter.kw
        if steady and (not borne_out or case.strikes >= _STRIKES):
            case = replace(case, strikes=case.strikes + 1, kwh=case.kwh + gained)
        else:
            case = Case(1, gained, meter.kw, max(off, meter.step_began))
    elif scene.now - meter.moved_at > max(2 * meter.interval, _SLOW_TO_REPORT):
        case = Case()
    finding = Finding(Fault.RUNS_WHILE_OFF, case.agreed_at, case.agreed_at, case.kw)
    return replace(standing, switch=case), finding if case.strikes >= _STRIKES else None


def by_the_house(scene: Scene, standing: Standing) -> Testimony:
    """A part cannot use more than the whole, unless the sun or a battery is paying for it."""
    case = standing.house
    if scene.house_kw is None or (scene.house and scene.house_hours):
        return replace(standing, house=Case(kwh=scene.kwh)), None
    if scene.house_hours:
        (bought, hours), kwh, kw = scene.house_hours, scene.kwh - case.kwh, scene.meter.kw
        if kwh <= 1.5 * bought + 0.2 * hours:
            case = Case(0, scene.kwh, kw, scene.now)
        else:
            stuck = isinstance(scene.meter, PowerMeter) and kw == case.kw
            by_day = hours / _STRIKES if stuck else 0.0
            weight = max(float(scene.dark), by_day) if bought > _STANDBY_KW * hours else 0.0
            agreed_at = case.agreed_at or scene.now - hours * HOUR
            case = Case(case.strikes + weight, scene.kwh, kw, agreed_at)
        standing = replace(standing, house=case)
    found = case.strikes >= _STRIKES
    return standing, Finding(Fault.ABOVE_HOUSE, scene.now, case.agreed_at) if found else None


def by_the_balance(scene: Scene, standing: Standing) -> Testimony:
    """Readings of the balance say what was really used. `against_reading` keeps their score."""
    case = standing.balance
    found = abs(case.strikes) >= _STRIKES
    return standing, Finding(Fault.AGAINST_BALANCE, scene.now, case.agreed_at) if found else None


def against_reading(case: Case, shown: float, true: float, now: float, *, whole: bool) -> Case:
    """Score the kWh shown against those that a balance fell by. A plug may well show fewer."""
    if shown > _FAR_OUT * true:
        return replace(case, strikes=max(case.strikes, 0) + 1)
    if whole and true > _FAR_OUT * shown:
        return replace(case, strikes=min(case.strikes, 0) - 1)
    if shown <= _NEAR * true and (not whole or true <= _NEAR * shown):
        return replace(case, strikes=0, agreed_at=now)
    return case


WITNESSES = (by_its_switch, by_its_past, by_the_house, by_the_balance)


def _is_no_total(scene: Scene, meter: Counter) -> bool:
    """Increments that each announce their own cycle are counted as they are."""
    found = scene.finding is not None and scene.finding.fault is Fault.NOT_A_TOTAL
    return meter.cycle is None and (meter.habits.often_falls if found else meter.habits.is_no_total)


def _still_house(scene: Scene, standing: Standing) -> Fault | None:
    """One register may rest for a day, but a home that is lit does not stop them all."""
    meter, past = scene.meter, standing.past
    rest = scene.now - (scene.peers_used_at or scene.now)
    # A counter that is only frozen may yet catch up. One that moves and counts nothing will not.
    frozen = isinstance(meter, Counter) and not _moves_to_no_end(meter, scene.now)
    patience = max(_FROZEN_PATIENCE if frozen else _PATIENCE, 1.5 * past.longest_rest)
    if isinstance(meter, Counter) and meter.period:
        patience = _UTMOST_PATIENCE
    if rest < min(patience, _UTMOST_PATIENCE):
        return None
    if not scene.has_credit:
        return Fault.STILL
    if not frozen:
        return Fault.COUNTS_NOTHING
    contradicted = past.never_rests or scene.others_used or standing.balance.strikes < 0
    return Fault.BEHIND if contradicted else Fault.STILL


def _moves_to_no_end(counter: Counter, now: float) -> bool:
    value, since = counter.suspect or (counter.level, counter.moved_at)
    return value < 0 or now - since < _LATELY


def _still_appliance(scene: Scene, standing: Standing) -> Fault | None:
    """An appliance may simply not be in use, unless it always is or all of them are still."""
    past = standing.past
    if scene.resting:
        return None
    if past.never_rests and scene.now - past.used_at >= _FROZEN_PATIENCE:
        return Fault.COUNTS_NOTHING if scene.essential and scene.has_credit else Fault.STILL
    used_at = past.used_at if scene.essential and past.moves else scene.peers_used_at
    patience = max(_UTMOST_PATIENCE, 1.5 * past.longest_rest)
    return Fault.STILL if used_at is not None and scene.now - used_at >= patience else None
