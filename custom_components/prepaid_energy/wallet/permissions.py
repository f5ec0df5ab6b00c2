"""Who may see and change a wallet: those who may read its balance, and control its mode."""

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import Platform
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import Unauthorized

from .devices import entity_id_of

_GUARDS = {POLICY_READ: (Platform.SENSOR, "balance"), POLICY_CONTROL: (Platform.SELECT, "mode")}


def is_permitted(hass: HomeAssistant, user: User, entry_id: str, policy: str) -> bool:
    """Tell whether a user may read or control a wallet."""
    if user.permissions.access_all_entities(policy):
        return True
    platform, key = _GUARDS[policy]
    entity_id = entity_id_of(hass, platform, entry_id, key)
    return entity_id is not None and user.permissions.check_entity(entity_id, policy)


async def async_check_permission(
    hass: HomeAssistant, context: Context, entry_id: str, policy: str
) -> None:
    """Refuse a user who may not. Automations carry no user, and pass."""
    if context.user_id is None:
        return
    user = await hass.auth.async_get_user(context.user_id)
    if user is None or not is_permitted(hass, user, entry_id, policy):
        raise Unauthorized(context=context, config_entry_id=entry_id, permission=policy)
