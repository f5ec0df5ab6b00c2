"""A wallet as plain data, for the card and for actions' responses."""

from datetime import date, timedelta
from typing import Any

from homeassistant.const import Platform

from ..coordinator import WalletCoordinator
from ..engine.days import day_start
from ..engine.report import ApplianceSnapshot, Snapshot
from ..engine.settings import Settings
from ..engine.state import State
from ..engine.wallet import Kind
from ..wallet import device_ids, entity_id_of
from .formats import iso_time, rounded

_CHART_DAYS = 14


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return rounded(value)
    return str(value) if isinstance(value, str | date) else value


def _pick(source: object, names: str) -> dict[str, Any]:
    return {name: _plain(getattr(source, name)) for name in names.split()}


def wallet_view(coordinator: WalletCoordinator, state: State, snapshot: Snapshot) -> dict[str, Any]:
    """Describe the wallet and its plan."""
    hass, entry, config = coordinator.hass, coordinator.config_entry, coordinator.config
    settings, devices, top_up = config.settings, device_ids(hass, entry), snapshot.last_top_up
    return {
        "config_entry_id": entry.entry_id,
        "available": True,
        "name": config.title,
        "unit": config.unit,
        "currency": config.currency,
        "time_zone": hass.config.time_zone,
        "has_grid_meter": bool(settings.grid),
        "emergency_credit": settings.tariff.emergency_credit,
        "emergency_credit_planned": settings.tariff.plan_emergency_credit,
        **_pick(settings, "decimals strategy"),
        **_pick(
            snapshot,
            "mode status balance estimated unreported unseen doubtful virtual_wallet"
            " daily_allowance spent_today top_up_needed service_factor shortfall next_top_up"
            " question following_top_up",
        ),
        "balance_source": str(snapshot.balance_source or "unknown"),
        "balance_as_of": iso_time(snapshot.balance_as_of),
        "runs_out": iso_time(snapshot.runs_out),
        "lasts_until": iso_time(snapshot.lasts_until),
        "plan_ends": iso_time(snapshot.plan_ends),
        "last_top_up": top_up and {"amount": float(top_up.paid), "at": iso_time(top_up.at)},
        "appliances": [
            _appliance_view(coordinator, appliance, devices.get(appliance.id))
            for appliance in sorted(snapshot.appliances.values(), key=lambda a: a.priority)
        ],
        "chart": _chart(settings, state, snapshot),
        "entities": {"mode": entity_id_of(hass, Platform.SELECT, entry.entry_id, "mode")},
    }


def _appliance_view(
    coordinator: WalletCoordinator, appliance: ApplianceSnapshot, device_id: str | None
) -> dict[str, Any]:
    names = coordinator.config.names
    return {
        "device_id": device_id,
        "name": names[appliance.id],
        **_pick(
            appliance,
            "priority essential allowed reason threshold left planned_share spent_today"
            " used_today_kwh forecast_kwh forecast_cost outranked_by_cheaper hourly_cost",
        ),
        "until": iso_time(appliance.until),
        "gives_way": [names[other] for other in appliance.gives_way],
        "switchable": appliance.id in coordinator.config.switches,
    }


def _chart(settings: Settings, state: State, snapshot: Snapshot) -> dict[str, Any]:
    outlook = snapshot.outlook
    lines = {
        "past": _past_balances(settings, state) if snapshot.balance is not None else [],
        "planned": outlook.balances(outlook.planned()) if outlook else [],
        "usual": outlook.balances(outlook.usual()) if outlook else [],
    }
    return {
        name: [[iso_time(at), rounded(balance)] for at, balance in points]
        for name, points in lines.items()
    }


def _past_balances(settings: Settings, state: State) -> list[tuple[float, float]]:
    """Walk back from now, taking each day's spend as even between its entries."""
    ledger, end = state.wallet.ledger, state.now
    balance = float(ledger.balance)
    points = [(end, balance)]
    # An undone top-up never happened, and a mistyped one would dwarf the rest of the line.
    undone = 0
    for page in ledger.since(state.today - timedelta(days=_CHART_DAYS)):
        start = min(max(day_start(page.day, settings.zone), state.started_at), end)
        rate = float(page.spent) / (end - start) if end > start else 0.0
        for entry in reversed(page.entries):
            if entry.kind is Kind.UNDO or (undone and entry.kind in (Kind.TOP_UP, Kind.DEBT)):
                undone += (entry.kind is Kind.UNDO) - (entry.kind is Kind.TOP_UP)
                continue
            at = min(max(entry.at, start), end)
            balance, end = balance + rate * (end - at), at
            points.append((at, balance))
            if entry.kind is Kind.OPENING:
                return points[::-1]
            balance -= float(entry.amount)
            points.append((at, balance))
        balance, end = balance + rate * (end - start), start
        points.append((start, balance))
    return points[::-1]
