"""Give the simulated home a wallet with too little credit."""

from datetime import datetime, timedelta
from typing import Any

from benchmarks.households import Household

from .client import Client
from .configuration import config_entry
from .home import GRID_METER, PRICE, TIME_ZONE, appliances_of

DOMAIN = "prepaid_energy"

_DAYS_TO_TOP_UP = 6
_DAYS_OF_OPENING_CREDIT = 1
_TOP_UPS_TRIED = 50


def wallet_entry(household: Household) -> dict[str, Any]:
    """The wallet's config entry, disabled until the recorder holds the home's history."""
    daily_kwh = (household.demand.sum() + household.other.sum()) / len(household.other)
    data = {
        "wallet_unit": "money",
        "opening_balance": round(float(daily_kwh) * PRICE * _DAYS_OF_OPENING_CREDIT, 2),
        "grid_energy": [GRID_METER],
        "price": PRICE,
        "top_up_every": "week",
        "next_top_up": str(datetime.now(TIME_ZONE).date() + timedelta(days=_DAYS_TO_TOP_UP)),
    }
    subentries = [
        {
            "subentry_type": "appliance",
            "title": appliance.name,
            "data": {
                "source": appliance.meter,
                "switch_entity": appliance.plug,
                "priority": priority,
                "essential": appliance.essential,
                "switch_back_on": True,
            },
        }
        for priority, appliance in enumerate(appliances_of(household), start=1)
    ]
    return config_entry(DOMAIN, "Electricity", data, subentries, disabled=True)


def open_wallet(client: Client, entry_id: str) -> None:
    """Enable the wallet, top it up by too little, and let it switch the plugs."""
    client.command("config_entries/disable", entry_id=entry_id, disabled_by=None)
    view = client.action(f"{DOMAIN}.replan", return_response=True)
    if amount := _short_top_up(client, view):
        client.action(f"{DOMAIN}.top_up", amount=amount, next_top_up=view["next_top_up"])
    client.action("select.select_option", entity_id=view["entities"]["mode"], option="switch")


def _short_top_up(client: Client, view: dict[str, Any]) -> float | None:
    """An amount that shows rationing at work.

    That depends on the home and the time of day, so ask the wallet what each amount would buy.
    """
    needed = view["top_up_needed"] or 0
    amounts = {round(needed * step / _TOP_UPS_TRIED, 1) for step in range(_TOP_UPS_TRIED)} - {0}

    def merit(amount: float) -> tuple[bool, bool, float]:
        plan = client.action(
            f"{DOMAIN}.preview",
            amount=amount,
            next_top_up=view["next_top_up"],
            return_response=True,
        )
        pauses = not all(appliance["allowed"] for appliance in plan["appliances"])
        return plan["status"] == "rationing", pauses, amount

    return max(amounts, key=merit, default=None)
