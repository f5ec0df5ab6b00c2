"""Keep each source's meter up to date, and say what they show was used."""

from collections.abc import Mapping
from dataclasses import replace

from ..days import HOUR, day_start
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
from ..meter import Counter, Meters, PowerMeter, StatisticMeter, Use
from ..settings import Settings
from ..state import State
from .charging import charge
from .clock import is_behind
from .coverage import blind_sources as blind_sources  # noqa: PLC0414
from .coverage import grid_heard_at as grid_heard_at  # noqa: PLC0414
from .coverage import paying_sources as paying_sources  # noqa: PLC0414
from .outcome import Then

type Metered = tuple[Meters, list[tuple[str, Use]]]

# An impossible reading is never charged, so it need not hold up rationing for long.
_DOUBT = 2 * HOUR


def take_reading(
    settings: Settings, before: State, at: float, event: MeterEvent
) -> tuple[State, Then]:
    """Apply an event to the meters, and charge what they show was used."""
    # A reading cannot be judged without a true time, nor charged without a price.
    wait = is_behind(before, at) or settings.tariff.base_price(before.price_log) is None
    meters, uses = measure(settings, before.meters, before.now, event, wait=wait)
    state = before if meters is before.meters else replace(before, meters=meters)
    state = charge(settings, state, uses)
    if isinstance(event, CounterRead) and any(use.kwh < 0 for _, use in uses):
        # A glitch was taken back, and so is any pause that it caused.
        return state, Then.START_AFRESH
    midnight = day_start(state.today, settings.zone)
    opening_moved = state.wallet.ledger.today.entries != before.wallet.ledger.today.entries
    stale = opening_moved or any(use.late or use.start < midnight for _, use in uses)
    return state, Then.REPLAN if stale else Then.KEEP_PLAN


def measure(
    settings: Settings, meters: Meters, now: float, event: MeterEvent, *, wait: bool
) -> Metered:
    """Apply an event to the meters. With `wait`, counters keep their energy for later."""
    match event:
        case CounterRead():
            return _read_counter(meters, now, event, wait=wait)
        case EnergyUsed(since, kwh):
            return meters, [(source, Use(since, now, used)) for source, used in kwh.items() if used]
        case TimePassed():
            meters, uses = _run_power_meters(meters, now)
            for source, counter in meters.counters.items():
                if counter.waiting is not None and not wait:
                    meters, kept = _read_counter(meters, now, CounterRead(source, counter.waiting))
                    uses += kept
            return meters, uses
        case PowerRead(source, kw, mean_kw):
            meter, use = meters.power.get(source, PowerMeter(0.0, now)).read(kw, now, mean_kw)
            power, counters = {**meters.power, source: meter}, _without(meters.counters, source)
            return replace(meters, power=power, counters=counters), [(source, use)] if use else []
        case StatisticsRead(source, hours):
            late = meters.statistics.get(source, StatisticMeter(now, now))
            late, found = late.read({} if wait else hours)
            meters = replace(meters, statistics={**meters.statistics, source: late})
            return meters, [(source, use) for use in found]
        case SourceLost(source):
            meters, drawn = _run_power_meters(meters, now)
            return _lose(meters, {source}, now, now), drawn
        case SourceRenamed(old, new):
            # Lost until the settings know the new name.
            meters, drawn = measure(settings, meters, now, SourceLost(old), wait=wait)
            return _rename(meters, old, new), drawn


def restart(settings: Settings, meters: Meters, now: float, stopped_at: float) -> Meters:
    """Mark the gap, and forget sources that are no longer ours lest they return with a jump."""

    def keep[M](kind: Mapping[str, M]) -> dict[str, M]:
        return {source: meter for source, meter in kind.items() if source in settings.measured_by}

    meters = Meters(
        keep(meters.counters),
        keep(meters.power),
        keep(meters.statistics),
        {name: at for name, at in meters.active_at.items() if name in settings.rows},
        meters.register,
    )
    return _lose(meters, set(settings.measured_by), now, stopped_at)


def has_impossible_reading(meters: Meters, now: float) -> bool:
    """Tell whether a meter has lately shown what cannot be true."""
    return any(
        (since := meter.impossible_since) is not None and now - since < _DOUBT
        for meter in live_meters(meters).values()
    )


def live_meters(meters: Meters) -> Mapping[str, Counter | PowerMeter]:
    """Return the meters that have an entity behind them."""
    return {**meters.counters, **meters.power}


def _read_counter(meters: Meters, now: float, read: CounterRead, *, wait: bool = False) -> Metered:
    counter, use = meters.counters.get(read.source), None
    if counter is None or (read.identity and counter.identity not in (None, read.identity)):
        counter = Counter(read.kwh, now, now, read.identity, read.cycle)
    else:
        counter = counter.in_cycle(read.cycle, read.kwh, now)
        if read.identity and counter.identity is None:
            counter = replace(counter, identity=read.identity)
        if wait:
            counter = replace(counter.lost(now, now), waiting=read.kwh)
        else:
            counter, use = counter.read(read.kwh, now, read.heard_at)
    counters, power = {**meters.counters, read.source: counter}, _without(meters.power, read.source)
    return replace(meters, counters=counters, power=power), [(read.source, use)] if use else []


def _without[M](kind: Mapping[str, M], source: str) -> Mapping[str, M]:
    """Forget a source that has changed from power to energy, or back."""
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


def _lose(meters: Meters, sources: set[str], now: float, watched_until: float) -> Meters:
    def lose[M: (Counter, PowerMeter)](kind: Mapping[str, M]) -> dict[str, M]:
        return {
            source: meter.lost(now, watched_until) if source in sources else meter
            for source, meter in kind.items()
        }

    return replace(meters, counters=lose(meters.counters), power=lose(meters.power))


def _rename(meters: Meters, old: str, new: str) -> Meters:
    def rename[M](kind: Mapping[str, M]) -> dict[str, M]:
        return {new if source == old else source: meter for source, meter in kind.items()}

    return replace(
        meters,
        counters=rename(meters.counters),
        power=rename(meters.power),
        register=new if meters.register == old else meters.register,
    )
