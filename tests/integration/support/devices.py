"""Entities on Home Assistant's real platforms, which can be slow, deaf, broken or offline."""

from homeassistant.components.climate import ClimateEntity, ClimateEntityFeature
from homeassistant.components.fan import FanEntity, FanEntityFeature
from homeassistant.components.humidifier import HumidifierEntity, HumidifierEntityFeature
from homeassistant.components.light import ColorMode, LightEntity
from homeassistant.components.media_player import MediaPlayerEntity, MediaPlayerEntityFeature
from homeassistant.components.switch import SwitchEntity
from homeassistant.components.water_heater import WaterHeaterEntity, WaterHeaterEntityFeature
from homeassistant.core import Context
from homeassistant.helpers.entity import Entity
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import setup_test_component_platform


class Device(Entity):
    """Like many real ones, it forgets its settings when it is turned off."""

    _attr_should_poll = False
    _attr_temperature_unit = "°C"
    domain = ""

    def __init__(self, name="Heater", **attributes):
        self._attr_name = self._attr_unique_id = name
        self.commands = []
        self.obeys = True
        self.error = None
        self._take(attributes)

    def _take(self, attributes):
        for key, value in attributes.items():
            setattr(self, f"_attr_{key}", value)

    def _command(self, command, **attributes):
        self.commands.append(command)
        if self.error:
            raise self.error
        if self.obeys:
            self._take(attributes)
            self.async_write_ha_state()

    def show(self, context=None, **attributes):
        """Change with no command behind it, as when its button is pressed."""
        self._take(attributes)
        self.async_set_context(context or Context())
        self.async_write_ha_state()

    async def becomes(self, context=None, **attributes):
        self.show(context, **attributes)
        await self.hass.async_block_till_done()

    async def async_turn_on(self, **_):
        self._command("on", is_on=True)

    async def async_turn_off(self, **_):
        self._command("off", is_on=False)


class Plug(Device, SwitchEntity):
    domain = "switch"
    _attr_is_on = True


class Light(Device, LightEntity):
    domain = "light"
    _attr_is_on = True
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = frozenset({ColorMode.BRIGHTNESS})

    async def async_turn_on(self, brightness=255):
        self._command("on", is_on=True, brightness=brightness)


class Fan(Device, FanEntity):
    domain = "fan"
    _attr_preset_modes = ("breeze",)
    _attr_supported_features = ~FanEntityFeature(0)

    async def async_turn_on(self, percentage=None, preset_mode=None):
        speed = None if preset_mode else percentage or 100
        self._command("on", percentage=speed, preset_mode=preset_mode)

    async def async_turn_off(self):
        self._command("off", percentage=0, preset_mode=None)


class Thermostat(Device, ClimateEntity):
    domain = "climate"
    _attr_hvac_modes = ("off", "cool", "heat", "auto")
    _attr_supported_features = ClimateEntityFeature(0)

    async def async_set_hvac_mode(self, hvac_mode):
        self._command(hvac_mode, hvac_mode=hvac_mode)


class Tank(Device, WaterHeaterEntity):
    domain = "water_heater"
    _attr_operation_list = ("off", "electric", "eco")
    _attr_supported_features = WaterHeaterEntityFeature.OPERATION_MODE

    async def async_set_operation_mode(self, operation_mode):
        self._command(operation_mode, current_operation=operation_mode)

    async def async_turn_on(self):
        self._command("on", current_operation="electric")

    async def async_turn_off(self):
        self._command("off", current_operation="off")


class Humidifier(Device, HumidifierEntity):
    domain = "humidifier"
    _attr_is_on = True
    _attr_available_modes = ("normal", "sleep")
    _attr_supported_features = HumidifierEntityFeature.MODES

    async def async_turn_off(self):
        self._command("off", is_on=False, mode="normal")

    async def async_set_mode(self, mode):
        self._command(mode, mode=mode)


class Television(Device, MediaPlayerEntity):
    domain = "media_player"
    _attr_supported_features = MediaPlayerEntityFeature.TURN_ON | MediaPlayerEntityFeature.TURN_OFF

    async def async_turn_on(self):
        self._command("on", state="on")

    async def async_turn_off(self):
        self._command("off", state="off")


async def install(hass, *devices):
    """Set up devices of one domain."""
    domain = devices[0].domain
    setup_test_component_platform(hass, domain, devices)
    assert await async_setup_component(hass, domain, {domain: {"platform": "test"}})
    await hass.async_block_till_done()
