"""A sentence in the logbook for each activity, whose own row shows only its type."""

from homeassistant.const import ATTR_DOMAIN, ATTR_ENTITY_ID, ATTR_NAME, EVENT_LOGBOOK_ENTRY
from homeassistant.core import HomeAssistant, callback

from ..const import DOMAIN
from ..engine.plan import Reason
from ..wallet import Activity, ActivityType, WalletConfig, Wording


@callback
def async_log(
    hass: HomeAssistant, config: WalletConfig, entity_id: str, activity: Activity
) -> None:
    """Write the entry."""
    words, snapshot = Wording(hass, config.currency), activity.snapshot
    appliance = snapshot.appliances.get(activity.appliance or "")
    key: str = activity.type
    if activity.type is ActivityType.SWITCH_FAILED:
        key = f"{activity.details['wanted']}_failed"
    elif appliance and appliance.reason in (Reason.BOOSTED, Reason.OVERRIDDEN):
        key = appliance.reason
    elif activity.type is ActivityType.PLANNED and snapshot.virtual_wallet is None:
        key = "learning"
    message = words.say(
        f"log_{key}",
        balance=words.amount(snapshot.balance),
        left_today=words.amount(max(snapshot.virtual_wallet or 0.0, 0.0)),
        runs_out=words.full_date(words.date_at(snapshot.runs_out)),
        until=words.time(appliance.until if appliance else None),
        needed=words.amount(snapshot.top_up_needed),
        amount=words.amount(activity.details.get("amount")),
        name=config.names.get(activity.appliance or "", ""),
    )
    hass.bus.async_fire(
        EVENT_LOGBOOK_ENTRY,
        {
            ATTR_NAME: config.title,
            "message": message,
            ATTR_DOMAIN: DOMAIN,
            ATTR_ENTITY_ID: entity_id,
        },
    )
