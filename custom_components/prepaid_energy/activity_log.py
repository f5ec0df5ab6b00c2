"""A sentence in the logbook for each activity, whose own row shows only its type."""

from homeassistant.const import ATTR_DOMAIN, ATTR_ENTITY_ID, ATTR_NAME, EVENT_LOGBOOK_ENTRY
from homeassistant.core import HomeAssistant, callback

from .activity import Activity
from .config import WalletConfig
from .const import DOMAIN
from .wording import Wording


@callback
def async_log(
    hass: HomeAssistant, config: WalletConfig, entity_id: str, activity: Activity
) -> None:
    """Write the entry."""
    words, snapshot = Wording(hass, config.currency), activity.snapshot
    message = words.say(
        f"log_{activity.type}",
        balance=words.amount(snapshot.balance),
        left_today=words.amount(snapshot.virtual_wallet),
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
