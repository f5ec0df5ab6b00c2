"""How much of the home the meters see: which are late, which are blind, and which are paid for."""

from ..days import HOUR
from ..meter import LONGEST_RESTART, Meters
from ..settings import Settings

# A shorter outage is not worth estimating.
_OUTAGE = HOUR


def grid_heard_at(settings: Settings, meters: Meters, now: float) -> float:
    """Return the time up to which the grid meters have reported."""
    heard_at = now
    for source in settings.grid:
        if late := meters.statistics.get(source):
            heard_at = min(heard_at, late.heard_at)
        elif (
            (live := meters.counters.get(source) or meters.power.get(source))
            and live.lost_at is not None
            and now - live.lost_at > _OUTAGE
        ):
            heard_at = min(heard_at, live.heard_at)
    return heard_at


def blind_sources(settings: Settings, meters: Meters, now: float) -> frozenset[str]:
    """Return the sources that will never report what is used now, so that it is estimated."""
    return frozenset(
        source
        for source in settings.grid
        if (meter := meters.power.get(source))
        and meter.lost_at is not None
        and now - meter.lost_at > LONGEST_RESTART
    )


def paying_sources(settings: Settings, meters: Meters, now: float) -> frozenset[str]:
    """Return the sources that are charged now: the house meter, or else the outermost plugs."""
    if not (blind := blind_sources(settings, meters, now)):
        return settings.paid_sources
    if settings.grid and blind.isdisjoint(settings.grid):
        return settings.paid_sources
    seeing = {a.id: a.source for a in settings.appliances if a.source and a.source not in blind}
    return frozenset(
        source
        for name, source in seeing.items()
        if sum(circuit in seeing for circuit in settings.fed_through(name)) == 1
    )
