"""Raise a repair for each problem that a person can mend, and clear it when it is gone."""

from collections.abc import Iterator

from homeassistant.components.sensor import ATTR_STATE_CLASS
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir

from ..const import CONF_BALANCE_ENTITY, DOMAIN
from ..coordinator import WalletCoordinator
from ..engine.days import DAY, HOUR
from ..engine.meter import Counter
from ..engine.schedule import Question
from ..engine.steps import live_meters
from ..home import number_of
from ..wallet import plain_markdown

BALANCE_UNKNOWN = "balance_unknown"
TOP_UP_OVERDUE = "top_up_overdue"

_GRID_PATIENCE = 6 * HOUR
_PATIENCE = DAY
_LATE_PATIENCE = 5 * DAY

# A translation key, and the source that it is about, if any.
type _Problem = tuple[str, str]


@callback
def async_watch_problems(wallet: WalletCoordinator) -> None:
    """Check with each snapshot."""
    hass, entry = wallet.hass, wallet.config_entry
    raised: set[_Problem] | None = None

    @callback
    def check() -> None:
        nonlocal raised
        problems = {*_wallet_problems(wallet), *_source_problems(wallet)}
        if problems == raised:
            return
        raised = problems
        ids = {f"{entry.entry_id}_{key}_{source}": (key, source) for key, source in problems}
        async_clear_problems(hass, entry, keep=set(ids))
        for issue_id, (key, source) in ids.items():
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                data={ATTR_CONFIG_ENTRY_ID: entry.entry_id, "key": key},
                is_fixable=key in (BALANCE_UNKNOWN, TOP_UP_OVERDUE),
                severity=ir.IssueSeverity.ERROR
                if key == BALANCE_UNKNOWN
                else ir.IssueSeverity.WARNING,
                translation_key=key,
                translation_placeholders={"wallet": plain_markdown(entry.title), "source": source},
            )

    entry.async_on_unload(wallet.async_add_listener(check))
    check()


@callback
def async_clear_problems(
    hass: HomeAssistant, entry: ConfigEntry, keep: set[str] | None = None
) -> None:
    """Delete a wallet's repairs."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        if (
            domain == DOMAIN
            and issue_id.startswith(entry.entry_id)
            and issue_id not in (keep or ())
        ):
            ir.async_delete_issue(hass, DOMAIN, issue_id)


def _wallet_problems(wallet: WalletCoordinator) -> Iterator[_Problem]:
    settings, state = wallet.config.settings, wallet.state
    if wallet.data.balance is None:
        yield BALANCE_UNKNOWN, ""
    if wallet.data.question is Question.OVERDUE:
        yield TOP_UP_OVERDUE, ""
    if settings.tariff.base_price(state.price_log) is None:
        yield "no_price", ""
    # Without a live grid meter, readings are bound to find use that we have not seen.
    live_grid = settings.grid and not state.meters.statistics.keys() & settings.grid
    if state.wallet.unseen.keeps_disagreeing and live_grid:
        yield "balance_disagrees", ""


def _source_problems(wallet: WalletCoordinator) -> Iterator[_Problem]:
    hass, config = wallet.hass, wallet.config
    registry = er.async_get(hass)
    watched = config.sensors.entities
    switches = (switch.entity_id for switch in config.switches.values())
    gone = {
        entity_id
        for entity_id in (*watched, *switches)
        if hass.states.get(entity_id) is None
        and ((registered := registry.async_get(entity_id)) is None or registered.disabled)
    }
    yield from (("source_gone", entity_id) for entity_id in gone)
    silent = {*_silent_meters(wallet), *_silent_sensors(wallet, watched)} - gone
    yield from (("source_silent", source) for source in silent)
    for source in wallet.planner.without_statistics - gone - silent:
        appliances = config.settings.measured_by[source]
        estimated = appliances and all(a.daily_estimate is not None for a in appliances)
        if not estimated and not _statistics_are_on_their_way(wallet, source):
            yield "no_statistics", source


def _statistics_are_on_their_way(wallet: WalletCoordinator, source: str) -> bool:
    """Give a new wallet, or a new sensor, time for the recorder to compile some."""
    entity = wallet.hass.states.get(source)
    registered = er.async_get(wallet.hass).async_get(source)
    since = max(wallet.state.started_at, registered.created_at.timestamp() if registered else 0.0)
    is_new = wallet.state.now - since < _PATIENCE
    return is_new and entity is not None and ATTR_STATE_CLASS in entity.attributes


def _silent_meters(wallet: WalletCoordinator) -> Iterator[str]:
    grid, meters, now = wallet.config.settings.grid, wallet.state.meters, wallet.state.now
    for source, meter in live_meters(meters).items():
        patience = _GRID_PATIENCE if source in grid else _PATIENCE
        unpriced = isinstance(meter, Counter) and meter.waiting is not None
        if meter.lost_at is not None and now - meter.lost_at > patience and not unpriced:
            yield source
    for source, late in meters.statistics.items():
        if now - late.heard_at > _LATE_PATIENCE and source not in wallet.planner.without_statistics:
            yield source
    # One register may rest for a day, but a home that is lit does not stop them all.
    counters = [meters.counters.get(source) for source in grid]
    if counters and all(counter and now - counter.moved_at > _PATIENCE for counter in counters):
        yield from grid


def _silent_sensors(wallet: WalletCoordinator, watched: list[str]) -> Iterator[str]:
    """Find entities that have long had no number, and a balance stuck while credit goes."""
    state = wallet.state
    for entity_id in watched:
        entity = wallet.hass.states.get(entity_id)
        since = entity.last_changed_timestamp if entity else state.started_at
        if number_of(entity) is None and state.now - since > _PATIENCE:
            yield entity_id
    sensor, entity_id = state.wallet.sensor, wallet.config.data.get(CONF_BALANCE_ENTITY, "")
    stuck = sensor and state.now - sensor.at > _LATE_PATIENCE
    if entity_id and sensor and stuck and state.wallet.charged > sensor.charged:
        yield entity_id
