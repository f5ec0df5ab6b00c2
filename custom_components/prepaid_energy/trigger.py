"""Triggers for the automation editor: a wallet's activities, by the device that they are about."""

from typing import ClassVar, cast

import probatio
from homeassistant.const import CONF_OPTIONS, CONF_TARGET
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.trigger import (
    Trigger,
    TriggerActionRunner,
    TriggerConfig,
    TriggerNotTriggeredReporter,
)
from homeassistant.helpers.typing import ConfigType

from .coordinator import SIGNAL_ACTIVITY, WalletCoordinator
from .views import activity_view
from .wallet import Activity, ActivityType, targeted

_SCHEMA = probatio.Schema(
    {probatio.Required(CONF_TARGET): cv.TARGET_FIELDS, probatio.Optional(CONF_OPTIONS): {}}
)


class _ActivityTrigger(Trigger):
    """Fires for one type of activity. Its variables are the `activity` event's fields."""

    activity_type: ClassVar[ActivityType]

    @classmethod
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        return cast("ConfigType", _SCHEMA(config))

    def __init__(self, hass: HomeAssistant, config: TriggerConfig) -> None:
        super().__init__(hass, config)
        self._target = config.target or {}

    async def async_attach_runner(
        self,
        run_action: TriggerActionRunner,
        did_not_trigger: TriggerNotTriggeredReporter | None = None,
    ) -> CALLBACK_TYPE:
        @callback
        def happened(wallet: WalletCoordinator, activity: Activity) -> None:
            entry, kind = wallet.config_entry, activity.type
            # Looked up each time, so that an appliance that is added or moved is followed.
            if kind is self.activity_type and (
                (entry.entry_id, activity.appliance) in targeted(self._hass, self._target)
            ):
                data = {"config_entry_id": entry.entry_id, **activity_view(wallet, activity)}
                name = wallet.config.names.get(activity.appliance or "", entry.title)
                run_action({"event_type": kind.value, **data}, f"{kind.value} of {name}")

        return async_dispatcher_connect(self._hass, SIGNAL_ACTIVITY, happened)


def _trigger(kind: ActivityType) -> type[Trigger]:
    class OfType(_ActivityTrigger):
        activity_type = kind

    return OfType


TRIGGERS = {
    kind.value: _trigger(kind)
    for kind in (
        ActivityType.PAUSED,
        ActivityType.RESUMED,
        ActivityType.SWITCH_FAILED,
        ActivityType.LOW_CREDIT,
        ActivityType.TOPPED_UP,
    )
}


async def async_get_triggers(hass: HomeAssistant) -> dict[str, type[Trigger]]:
    """Return the triggers."""
    return TRIGGERS
