"""Weigh each live source against the other evidence, and set aside one that is contradicted."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ..days import DAY, HOUR, MINUTE, clock_hours, within_hours
from ..meter import Case, Counter, Fault, Finding, Gap, Meters, Past, PowerMeter, Standing, Use
from ..settings import Settings
from ..state import State
from .charging import charge
from .evidence import WITNESSES, Scene, against_reading, remember

_INTERVAL = 5 * MINUTE
# Meters and balances report at different moments, which matters less over these spans.
_HOUSE_SPAN = HOUR
_BALANCE_SPAN = 6 * HOUR
_LEAST_KWH = 1.0
_DUSK, _DAWN = 20, 6
_KEPT_FOR = 30 * DAY
_KEPT_GAPS = 100


def weigh(settings: Settings, state: State) -> State:
    """Hear every witness about every live source, every few minutes or while one is in doubt."""
    meters, now = state.meters, state.now
    if not (meters.counters or meters.power):
        return state
    if now - meters.weighed.at < _INTERVAL and not meters.findings:
        return state
    standings = dict(_remembered(meters, now))
    findings: dict[str, Finding] = {}
    for source, scene in _scenes(settings, state, standings):
        standing, found = standings[source], []
        for witness in WITNESSES:
            standing, finding = witness(scene, standing)
            found += [finding] if finding else []
        standings[source] = replace(standing, kwh=scene.kwh)
        if found:
            findings[source] = _verdict(found, scene.finding)
    hour_passed = now - meters.weighed.house_at >= _HOUSE_SPAN
    house_at = now if hour_passed else meters.weighed.house_at
    weighed = replace(meters.weighed, at=now, house_at=house_at)
    state = charge(settings, state, list(_refunds(meters, standings, findings)), meters)
    meters = replace(state.meters, standings=standings, weighed=weighed)
    return replace(state, meters=with_findings(meters, findings, now))


def weigh_against_balance(settings: Settings, state: State) -> State:
    """Compare a new reading of the balance with what the meters showed since an earlier one."""
    meters, wallet, anchor = state.meters, state.wallet, state.wallet.anchor
    last = meters.weighed
    if anchor is None or anchor.at - last.balance_at < _BALANCE_SPAN or not meters.standings:
        return state
    if not (price := settings.tariff.base_price(state.price_log)):
        return state

    def topped_up(since: float) -> float:
        return float(sum(top_up.credited for top_up in wallet.top_ups if top_up.at > since))

    balance = float(wallet.ledger.balance + wallet.charged - anchor.charged) - topped_up(anchor.at)
    true = 0.0
    if last.balance is not None:
        fell = last.balance - balance + topped_up(last.balance_at) - topped_up(anchor.at)
        true = (fell - settings.tariff.fixed_per_day * (anchor.at - last.balance_at) / DAY) / price
    standings = {**meters.standings, **dict(_scored(settings, meters, true, anchor.at))}
    weighed = replace(last, balance_at=anchor.at, balance=balance)
    return replace(state, meters=replace(meters, standings=standings, weighed=weighed))


def with_findings(meters: Meters, findings: Mapping[str, Finding], now: float) -> Meters:
    """Take new findings, and keep those that have ended as gaps in their sources' statistics."""
    if findings == meters.findings:
        return meters
    gaps = dict(meters.gaps)
    for source, old in meters.findings.items():
        if findings.get(source) != old:
            gaps[source] = recent(meters.gaps_of(source, now), now)
    return replace(meters, findings=findings, gaps=gaps)


def after_stop(meters: Meters, stopped_at: float, now: float) -> Meters:
    """Hold no source to account for a time that we were not watching."""
    missed = now - stopped_at
    standings = {
        source: replace(
            standing,
            past=replace(standing.past, used_at=standing.past.used_at + missed),
            switch=Case(),
        )
        for source, standing in meters.standings.items()
    }
    stops = recent((*meters.stops, Gap(stopped_at, now)), now)
    return replace(meters, standings=standings, stops=stops)


def recent(gaps: Iterable[Gap], now: float) -> tuple[Gap, ...]:
    """Return the gaps that a forecast still looks back to."""
    return tuple(gap for gap in gaps if now - gap.end < _KEPT_FOR)[-_KEPT_GAPS:]


def _remembered(meters: Meters, now: float) -> Iterator[tuple[str, Standing]]:
    live: dict[str, Counter | PowerMeter] = {**meters.counters, **meters.power}
    for source, meter in live.items():
        kwh = meters.shown.get(source, 0.0)
        standing = meters.standings.get(source) or new_standing(now, kwh)
        past = remember(standing, meter, kwh, now, sound=source not in meters.findings)
        yield source, standing if past is standing.past else replace(standing, past=past)


def new_standing(now: float, kwh: float) -> Standing:
    """Return the standing of a source that we have only just met."""
    return Standing(Past(now, kwh), kwh, house=Case(kwh=kwh), balance=Case(kwh=kwh))


def _scenes(
    settings: Settings, state: State, standings: Mapping[str, Standing]
) -> list[tuple[str, Scene]]:
    meters, now = state.meters, state.now
    house_kw, house_hours = _house(settings, meters, now)
    peers_used_at = None
    if settings.paid_sources and settings.paid_sources <= standings.keys():
        peers_used_at = max(standings[source].past.used_at for source in settings.paid_sources)
    plugs_used_at = max(
        (
            s.past.used_at
            for source, s in standings.items()
            if source not in settings.grid and s.past.moves
        ),
        default=0.0,
    )
    tariff = settings.tariff
    has_credit = float(state.wallet.ledger.balance) + tariff.emergency_credit > 0
    dark = within_hours(clock_hours(now, settings.zone), _DUSK, _DAWN)
    return [
        (
            source,
            Scene(
                now=now,
                meter=meter,
                kwh=meters.shown.get(source, 0.0),
                finding=meters.findings.get(source),
                house=source in settings.grid,
                off_since=meters.off_since.get(source),
                essential=any(appliance.essential for appliance in appliances),
                resting=source in meters.off_since
                or any(appliance.id in state.rationing.pauses for appliance in appliances),
                peers_used_at=peers_used_at if source in settings.paid_sources else None,
                has_credit=has_credit or state.wallet.anchor is None or now - plugs_used_at < HOUR,
                others_used=plugs_used_at > standings[source].past.used_at + HOUR,
                house_kw=house_kw,
                house_hours=house_hours,
                dark=dark,
            ),
        )
        for source, appliances in settings.measured_by.items()
        if (meter := meters.live(source))
    ]


def _house(
    settings: Settings, meters: Meters, now: float
) -> tuple[float | None, tuple[float, float] | None]:
    """Return what a house meter that is believed has shown, for the witnesses that ask it."""
    lately = this_hour = 0.0
    for source in settings.grid:
        meter, standing = meters.live(source), meters.standings.get(source)
        if not (meter and standing and meter.is_steady) or source in meters.findings:
            return None, None
        lately += meters.shown.get(source, 0.0) - standing.kwh
        this_hour += meters.shown.get(source, 0.0) - standing.house.kwh
    if not settings.grid:
        return None, None
    seconds = now - meters.weighed.house_at
    kw = lately * HOUR / max(now - meters.weighed.at, 1.0)
    return kw, (this_hour, seconds / HOUR) if seconds >= _HOUSE_SPAN else None


def _verdict(found: list[Finding], before: Finding | None) -> Finding:
    """Take the first that matters most. One that stands keeps the times that it began with."""
    finding = next((each for each in found if each.fault.spoils_records), found[0])
    return before if before and before.fault is finding.fault else finding


def _refunds(
    meters: Meters, standings: Mapping[str, Standing], findings: Mapping[str, Finding]
) -> Iterator[tuple[str, Use]]:
    """Take back what a counter added up behind a switch that was off, before we were sure."""
    for source, finding in findings.items():
        new = finding.fault is Fault.RUNS_WHILE_OFF and not meters.is_set_aside(source)
        if new and (counter := meters.counters.get(source)):
            false_kwh = (finding.false_kw or 0.0) * (counter.moved_at - finding.since) / HOUR
            kwh = min(standings[source].switch.kwh, false_kwh)
            yield source, Use(finding.since, counter.moved_at, -kwh)


def _scored(
    settings: Settings, meters: Meters, true: float, at: float
) -> Iterator[tuple[str, Standing]]:
    """Score the house meter's registers together, or else each plug that is paid for."""
    groups = [settings.grid] if settings.grid else [(source,) for source in settings.paid_sources]
    for group in groups:
        if not all(source in meters.standings for source in group):
            continue
        marks = {source: meters.shown.get(source, 0.0) for source in group}
        shown = sum(kwh - meters.standings[source].balance.kwh for source, kwh in marks.items())
        # A balance that rose hides a top-up, and a meter that is late has yet to speak.
        up_to_date = all((meter := meters.live(source)) and meter.is_steady for source in group)
        comparable = up_to_date and true > 0 and max(shown, true) >= _LEAST_KWH
        for source, kwh in marks.items():
            case = meters.standings[source].balance
            if comparable:
                case = against_reading(case, shown, true, at, whole=bool(settings.grid))
            yield source, replace(meters.standings[source], balance=replace(case, kwh=kwh))
