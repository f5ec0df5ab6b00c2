"""The ledger as plain data."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ..engine.wallet import Kind, Ledger, Page
from ..wallet import WalletConfig
from .formats import iso_time, rounded


def ledger_view(config: WalletConfig, ledger: Ledger, devices: Mapping[str, str]) -> dict[str, Any]:
    """List all that moved the balance. The entries' amounts add up to it."""
    entries = []
    if forward := float(ledger.brought_forward):
        day = ledger.pages[0].day.isoformat()
        entries = [{"date": day, "kind": "brought_forward", "amount": forward}]
    for page in ledger.pages:
        entries += _page_entries(page, config.names, devices)
    return {"unit": config.currency or "kWh", "balance": float(ledger.balance), "entries": entries}


def _page_entries(
    page: Page, names: Mapping[str, str], devices: Mapping[str, str]
) -> list[dict[str, Any]]:
    def line(kind: Kind, amount: Decimal, **more: Any) -> dict[str, Any]:
        return {"date": page.day.isoformat(), "kind": str(kind), "amount": float(amount), **more}

    charges = ((Kind.DAILY_CHARGE, page.daily_charge), (Kind.DAILY_DEBT, page.daily_debt))
    lines = [line(kind, -amount) for kind, amount in charges if amount]
    lines += [line(entry.kind, entry.amount, time=iso_time(entry.at)) for entry in page.entries]
    if page.kwh or page.appliances:
        used = {appliance: page.used_by(appliance) for appliance in page.appliances}
        total = sum(cost for _, cost in used.values())
        # With solar, appliances can use more than was bought.
        paid = min(float(page.energy) / total, 1.0) if total > 0 else 1.0
        appliances = [
            {
                "name": names.get(appliance),
                "device_id": devices.get(appliance),
                "kwh": rounded(kwh),
                "cost": rounded(cost * paid),
            }
            for appliance, (kwh, cost) in used.items()
        ]
        other = rounded(float(page.energy) - total * paid)
        lines.append(
            line(
                Kind.ENERGY, -page.energy, kwh=rounded(page.kwh), appliances=appliances, other=other
            )
        )
    return lines
