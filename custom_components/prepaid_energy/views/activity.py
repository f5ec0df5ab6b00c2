"""An activity as automations see it, through the event entity or a trigger."""

from typing import Any

from homeassistant.const import ATTR_DEVICE_ID, UnitOfEnergy

from ..coordinator import WalletCoordinator
from ..wallet import Activity, device_ids
from .formats import iso_time, rounded


def activity_view(wallet: WalletCoordinator, activity: Activity) -> dict[str, Any]:
    """Return the fields that automations are given."""
    snapshot, config = activity.snapshot, wallet.config
    data = {
        "balance": rounded(snapshot.balance),
        "virtual_wallet": rounded(snapshot.virtual_wallet),
        "unit": config.currency or UnitOfEnergy.KILO_WATT_HOUR,
        **activity.details,
    }
    if name := activity.appliance:
        appliance = snapshot.appliances[name]
        data |= {
            "appliance": config.names[name],
            ATTR_DEVICE_ID: device_ids(wallet.hass, wallet.config_entry).get(name),
            "threshold": rounded(appliance.threshold),
            "reason": appliance.reason.value,
            "until": iso_time(appliance.until),
        }
    return data
