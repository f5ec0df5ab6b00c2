"""Give the simulated home a wallet with too little credit."""

from datetime import datetime, timedelta
from typing import Any

from benchmarks.households import Household
from custom_components.prepaid_energy.const import DOMAIN

from .client import Client
from .configuration import config_entry
from .home import GRID_METER, PRICE, TIME_ZONE, appliances_of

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
        "top_up_every": "2_weeks",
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


def short_balance(client: Client, entry_id: str) -> float:
    """Enable the wallet, and find a balance that shows rationing at work.

    That depends on the home and the time of day, so ask the wallet what each amount would buy.
    """
    client.command("config_entries/disable", entry_id=entry_id, disabled_by=None)
    view = client.action(f"{DOMAIN}.replan", return_response=True)
    needed = view["top_up_needed"] or 0
    amounts = {round(needed * step / _TOP_UPS_TRIED, 1) for step in range(_TOP_UPS_TRIED)} - {0}

    def merit(amount: float) -> tuple[bool, bool, bool, float]:
        plan = client.action(
            f"{DOMAIN}.preview",
            amount=amount,
            next_top_up=view["next_top_up"],
            return_response=True,
        )
        allowed = [each["allowed"] for each in plan["appliances"] if not each["essential"]]
        return plan["status"] == "rationing", not all(allowed), any(allowed), amount

    return float(view["balance"] + max(amounts, key=merit, default=0))
