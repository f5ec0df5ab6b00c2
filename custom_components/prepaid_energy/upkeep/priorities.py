"""Change appliances' priorities."""

from collections.abc import Mapping

from ..const import CONF_PRIORITY
from ..coordinator import WalletCoordinator
from ..engine.errors import RefusedError
from ..engine.settings import MAX_PRIORITY


def check_priority(value: object) -> int:
    """Return a whole number in range, or refuse it."""
    try:
        number = float(str(value))
    except ValueError:
        number = 0.0
    if not (number.is_integer() and 1 <= number <= MAX_PRIORITY):
        raise RefusedError("invalid_priority", value=str(value)[:40], limit=MAX_PRIORITY)
    return int(number)


async def async_set_priorities(
    coordinator: WalletCoordinator, priorities: Mapping[str, int]
) -> None:
    """Store the priorities and make one plan for them all, so that nothing flickers between."""
    entry = coordinator.config_entry
    coordinator.config = coordinator.config.with_priorities(priorities)
    for appliance, priority in priorities.items():
        subentry = entry.subentries[appliance]
        data = {**subentry.data, CONF_PRIORITY: priority}
        coordinator.hass.config_entries.async_update_subentry(entry, subentry, data=data)
    await coordinator.planner.async_replan()
