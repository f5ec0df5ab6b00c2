"""Gather what the witnesses need to know of each source and of the home around it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..days import HOUR, clock_hours, within_hours
from ..meter import Counter, Finding, Meters, PowerMeter, Standing
from ..settings import Settings
from ..state import State

# Meters report at different moments, which matters little over this span.
HOUSE_SPAN = HOUR
_DUSK, _DAWN = 20, 6
# The most that the days of something used every day differ, as a share of their mean.
_DAILY_SPREAD = 0.6


@dataclass(frozen=True, slots=True, kw_only=True)
class Scene:
    """One source at the moment of weighing."""

    now: float
    meter: Counter | PowerMeter
    kwh: float
    finding: Finding | None
    house: bool
    off_since: float | None
    # It is essential; it is paid for and is used every day; it is meant to be off.
    essential: bool
    daily: bool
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
    spend_typed: bool


def scenes(
    settings: Settings, state: State, standings: Mapping[str, Standing]
) -> Iterator[tuple[str, Scene]]:
    """Yield each live source's scene."""
    meters, now, paid = state.meters, state.now, settings.paid_sources
    house_kw, house_hours = _house(settings, meters, now)
    all_live = paid and paid <= standings.keys()
    peers_used_at = max(standings[source].past.used_at for source in paid) if all_live else None
    used_at = max((each.past.used_at for each in standings.values() if each.past.moves), default=0)
    credit = float(state.wallet.ledger.balance) + settings.tariff.emergency_credit
    has_credit = credit > 0 or state.wallet.anchor is None or now - used_at < HOUR
    dark = within_hours(clock_hours(now, settings.zone), _DUSK, _DAWN)
    for source, appliances in settings.measured_by.items():
        if (meter := meters.live(source)) is None:
            continue
        paused = any(appliance.id in state.rationing.pauses for appliance in appliances)
        scene = Scene(
            now=now,
            meter=meter,
            kwh=meters.shown.get(source, 0.0),
            finding=meters.findings.get(source),
            house=source in settings.grid,
            off_since=meters.off_since.get(source),
            essential=any(appliance.essential for appliance in appliances),
            daily=source in paid and _is_daily(settings, state, source),
            resting=paused or source in meters.off_since,
            peers_used_at=peers_used_at if source in paid else None,
            has_credit=has_credit,
            others_used=used_at > standings[source].past.used_at + HOUR,
            house_kw=house_kw,
            house_hours=house_hours,
            dark=dark,
            spend_typed=settings.weekly_spend is not None,
        )
        yield source, scene


def _is_daily(settings: Settings, state: State, source: str) -> bool:
    """Tell whether a source's history shows use on every day."""
    if (forecast := state.forecast) is None:
        return False
    rows = [settings.rows[appliance.id] for appliance in settings.measured_by[source]]
    row = -1 if source in settings.grid else rows[0]
    return bool(forecast.spread[row] < _DAILY_SPREAD * forecast.profile[row].sum())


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
    return kw, (this_hour, seconds / HOUR) if seconds >= HOUSE_SPAN else None
