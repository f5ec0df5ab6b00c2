"""Keep each source's meter up to date, and say what they show was used."""

from collections.abc import Mapping
from dataclasses import replace

from ..days import DAY, HOUR, day_start
from ..events import (
    CounterRead,
    EnergyUsed,
    MeterEvent,
    PowerRead,
    SourceLost,
    SourceRenamed,
    StatisticsRead,
    TimePassed,
)
from ..meter import (
    LONGEST_RESTART,
    Counter,
    Fault,
    Meters,
    PowerMeter,
    StatisticMeter,
    SwitchRead,
    Use,
    in_period,
)
from ..settings import Settings
from ..state import State
from .charging import charge
from .clock import is_behind
from .estimating import keep_up
from .outcome import Then
from .weighing import after_stop, new_standing, weigh, weigh_against_balance, with_findings

type Uses = list[tuple[str, Use]]
type Metered = tuple[Meters, Uses]

# An impossible reading is never charged, so it need not hold up rationing for long.
_DOUBT = 2 * HOUR


def take_reading(
    settings: Settings, before: State, at: float, event: MeterEvent
) -> tuple[State, Then]:
    """Apply an event to the meters, and charge what those that we believe show was used."""
    # A reading cannot be judged without a true time, nor charged without a price.
    wait = is_behind(before, at) or settings.tariff.base_price(before.price_log) is None
    state = weigh_against_balance(settings, before)
    meters, uses = measure(settings, state.meters, state.now, event, wait=wait)
    if uses and not isinstance(event, (EnergyUsed, StatisticsRead)):
        meters, uses = _believed(meters, uses, state.now)
    state = charge(settings, state, uses, meters)
    if isinstance(event, TimePassed) and not wait:
        state = weigh(settings, state)
    if reweighed := state.meters.findings is not before.meters.findings:
        # The estimate takes over from a source, or hands back to it, at this very moment.
        state = keep_up(settings, _never_caught_up(state, before.meters, uses))[0]
    taken_back = isinstance(event, CounterRead) and any(use.kwh < 0 for _, use in uses)
    if taken_back or (reweighed and _is_newly_false(before.meters, state.meters)):
        # A glitch was taken back, and so is any pause that it caused.
        return state, Then.START_AFRESH
    midnight = day_start(state.today, settings.zone)
    stale = (
        state.wallet.ledger.today.entries != before.wallet.ledger.today.entries
        or reweighed
        or any(use.late or use.start < midnight for _, use in uses)
    )
    return state, Then.REPLAN if stale else Then.KEEP_PLAN


def measure(
    settings: Settings, meters: Meters, now: float, event: MeterEvent, *, wait: bool
) -> Metered:
    """Apply an event to the meters. With `wait`, counters keep their energy for later."""
    match event:
        case CounterRead():
            return _read_counter(settings, meters, now, event, wait=wait)
        case PowerRead():
            return _read_power(meters, now, event)
        case EnergyUsed(since, kwh):
            return meters, [(source, Use(since, now, used)) for source, used in kwh.items() if used]
        case TimePassed():
            return _run_power_meters(meters, now) if wait else _catch_up(settings, meters, now)
        case StatisticsRead(source, hours):
            late = meters.statistics.get(source, StatisticMeter(now, now))
            late, found = late.read({} if wait else hours, now)
            meters = replace(meters, statistics={**meters.statistics, source: late})
            return meters, [(source, use) for use in found]
        case SwitchRead():
            return _read_switch(settings, meters, now, event)
        case SourceLost(source):
            return _lose_source(settings, meters, now, source)
        case SourceRenamed(old, new):
            # Lost until the settings know the new name.
            meters, drawn = _lose_source(settings, meters, now, old)
            return meters.renamed(lambda source: new if source == old else source), drawn


def restart(settings: Settings, meters: Meters, now: float, stopped_at: float) -> Meters:
    """Mark the gap, and forget sources that are no longer ours lest they return with a jump."""
    meters = replace(
        meters.renamed(lambda source: source if source in settings.measured_by else None),
        active_at={name: at for name, at in meters.active_at.items() if name in settings.rows},
        cycles={name: cycle for name, cycle in meters.cycles.items() if name in settings.rows},
    )
    if now - stopped_at > LONGEST_RESTART:
        meters = after_stop(meters, stopped_at, now)
    return _lose(meters, set(settings.measured_by), now, stopped_at)


def has_impossible_reading(meters: Meters, now: float) -> bool:
    """Tell whether a meter that we believe has lately shown what cannot be true."""
    return any(
        (since := meter.impossible_since) is not None and now - since < _DOUBT
        for source, meter in live_meters(meters).items()
        if not meters.is_set_aside(source)
    )


def live_meters(meters: Meters) -> Mapping[str, Counter | PowerMeter]:
    """Return the meters that have an entity behind them."""
    return {**meters.counters, **meters.power}


def _is_newly_false(before: Meters, after: Meters) -> bool:
    """Tell whether a source has just been found to have been charged for what was never used."""
    return any(
        finding.overcharged_kwh and not before.is_set_aside(source)
        for source, finding in after.findings.items()
    )


def _never_caught_up(state: State, before: Meters, uses: Uses) -> State:
    """Have the time estimated for which a frozen counter has come back with next to nothing."""
    daily_kwh = float(state.estimate.needs.kwh.sum()) if state.estimate else 0.0
    missed = [
        (source, use.start, use.end)
        for source, use in uses
        if (finding := before.findings.get(source))
        and finding.fault is Fault.BEHIND
        and before.standings[source].past.never_rests
        and 0 < use.kwh < daily_kwh * (use.end - use.start) / DAY / 10
    ]
    return replace(state, unwatched=(*state.unwatched, *missed)) if missed else state


def _believed(meters: Meters, uses: Uses, now: float) -> Metered:
    """Note all that live sources show, and return the part of it that is to be charged."""
    shown, believed = dict(meters.shown), []
    for source, use in uses:
        shown[source] = shown.get(source, 0.0) + use.kwh
        finding = meters.findings.get(source)
        if finding and finding.fault is Fault.BEHIND and use.kwh > 0:
            believed.append(
                (source, Use(min(finding.since, use.start), use.end, use.kwh, late=True))
            )
            meters = with_findings(meters, _without(meters.findings, source), now)
        elif not meters.is_set_aside(source):
            believed.append((source, use))
    return replace(meters, shown=shown), believed


def _catch_up(settings: Settings, meters: Meters, now: float) -> Metered:
    """Run the power sensors on, and take the readings that counters have kept waiting."""
    meters, uses = _run_power_meters(meters, now)
    for source, counter in meters.counters.items():
        if counter.waiting is not None:
            read = CounterRead(source, counter.waiting, cycle=counter.cycle)
            meters, kept = _read_counter(settings, meters, now, read, wait=False)
            uses += kept
    return meters, uses


def _read_counter(
    settings: Settings, meters: Meters, now: float, read: CounterRead, *, wait: bool
) -> Metered:
    source, use = read.source, None
    counter = meters.counters.get(source)
    if counter is None or (read.identity and counter.identity not in (None, read.identity)):
        meters = _meet(meters, source, now)
        counter = Counter(read.kwh, now, now, identity=read.identity, cycle=read.cycle)
    else:
        counter = in_period(counter, read, now, settings.zone, house=source in settings.grid)
        if counter is None:
            return meters, []
        if read.identity and counter.identity is None:
            counter = replace(counter, identity=read.identity)
        if wait:
            counter = replace(counter.lost(now, now), waiting=read.kwh)
        else:
            counter, use = counter.read(read.kwh, now, read.heard_at)
    meters = replace(meters, counters={**meters.counters, source: counter})
    return meters, [(source, use)] if use else []


def _read_power(meters: Meters, now: float, read: PowerRead) -> Metered:
    source = read.source
    if (meter := meters.power.get(source)) is None:
        meters = _meet(meters, source, now)
        meter = PowerMeter(0.0, now, lost_at=now, off_at=meters.off_since.get(source))
    meter, use = meter.read(read.kw, now, read.mean_kw)
    return replace(meters, power={**meters.power, source: meter}), [(source, use)] if use else []


def _read_switch(settings: Settings, meters: Meters, now: float, read: SwitchRead) -> Metered:
    source = read.source
    if source in settings.grid or read.on == (source not in meters.off_since):
        return meters, []
    meters, drawn = _run_power_meters(meters, now)
    if meter := meters.power.get(source):
        meters = replace(meters, power={**meters.power, source: meter.switched(now, on=read.on)})
    if not read.on:
        return replace(meters, off_since={**meters.off_since, source: now}), drawn
    if (finding := meters.findings.get(source)) and finding.fault is Fault.RUNS_WHILE_OFF:
        meters = with_findings(meters, _without(meters.findings, source), now)
    return replace(meters, off_since=_without(meters.off_since, source)), drawn


def _meet(meters: Meters, source: str, now: float) -> Meters:
    """Start afresh with a source that is new, another device, or of another kind than it was."""
    return replace(
        with_findings(meters, _without(meters.findings, source), now),
        counters=_without(meters.counters, source),
        power=_without(meters.power, source),
        standings={**meters.standings, source: new_standing(now, meters.shown.get(source, 0.0))},
    )


def _without[M](kind: Mapping[str, M], source: str) -> Mapping[str, M]:
    return {s: meter for s, meter in kind.items() if s != source} if source in kind else kind


def _run_power_meters(meters: Meters, now: float) -> Metered:
    if not meters.power:
        return meters, []
    power, uses = {}, []
    for source, meter in meters.power.items():
        power[source], use = meter.run_until(now)
        if use:
            uses.append((source, use))
    return replace(meters, power=power), uses


def _lose_source(settings: Settings, meters: Meters, now: float, source: str) -> Metered:
    meters, drawn = _run_power_meters(meters, now)
    if source in settings.grid and meters.live(source) is None:
        # Whatever it turns out to be, its first value will not tell of the time before.
        unheard = PowerMeter(0.0, now, lost_at=now - 2 * LONGEST_RESTART)
        meters = replace(meters, power={**meters.power, source: unheard})
    return _lose(meters, {source}, now, now), drawn


def _lose(meters: Meters, sources: set[str], now: float, watched_until: float) -> Meters:
    def lose[M: (Counter, PowerMeter)](kind: Mapping[str, M]) -> dict[str, M]:
        return {
            source: meter.lost(now, watched_until) if source in sources else meter
            for source, meter in kind.items()
        }

    return replace(meters, counters=lose(meters.counters), power=lose(meters.power))
