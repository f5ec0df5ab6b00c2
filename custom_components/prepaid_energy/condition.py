"""The automation editor's condition: an appliance is allowed."""

from typing import Unpack, cast

import probatio
from homeassistant.const import CONF_OPTIONS, CONF_TARGET
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.condition import Condition, ConditionCheckParams, ConditionConfig
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN
from .wallet import targeted

_BEHAVIOR = "behavior"
_BEHAVIORS = {"any": any, "all": all}
_SCHEMA = probatio.Schema(
    {
        probatio.Required(CONF_TARGET): cv.TARGET_FIELDS,
        probatio.Required(CONF_OPTIONS, default={}): {
            probatio.Required(_BEHAVIOR, default="any"): probatio.In(_BEHAVIORS)
        },
    }
)


class _IsAllowed(Condition):
    """An appliance whose wallet is not running is not allowed, lest a paused one be started."""

    @classmethod
    async def async_validate_config(cls, hass: HomeAssistant, config: ConfigType) -> ConfigType:
        return cast("ConfigType", _SCHEMA(config))

    def __init__(self, hass: HomeAssistant, config: ConditionConfig) -> None:
        super().__init__(hass, config)
        self._target = config.target or {}
        self._combine = _BEHAVIORS[(config.options or {})[_BEHAVIOR]]

    def _async_check(self, **kwargs: Unpack[ConditionCheckParams]) -> bool:
        allowed = {
            name
            for entry in self._hass.config_entries.async_loaded_entries(DOMAIN)
            for name, appliance in entry.runtime_data.data.appliances.items()
            if appliance.allowed
        }
        answers = [name in allowed for _, name in targeted(self._hass, self._target) if name]
        return bool(answers) and self._combine(answers)


CONDITIONS: dict[str, type[Condition]] = {"is_allowed": _IsAllowed}


async def async_get_conditions(hass: HomeAssistant) -> dict[str, type[Condition]]:
    """Return the conditions."""
    return CONDITIONS
