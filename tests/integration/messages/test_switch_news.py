"""What is said of switches is what really happened to them."""

import pytest
from homeassistant.components.climate import ClimateEntityFeature
from homeassistant.core import Context

from tests.integration.support.devices import Thermostat, install
from tests.integration.support.family import switched


class Radiator(Thermostat):
    _attr_supported_features = ClimateEntityFeature.TARGET_TEMPERATURE
    _attr_hvac_mode = "heat"
    _attr_target_temperature = 21

    async def async_set_temperature(self, temperature, **_):
        self._command(temperature, target_temperature=temperature)


async def pause_radiator(family, mode):
    radiator = Radiator()
    await install(family.hass, radiator)
    heater = switched(switch_entity=radiator.entity_id, pause_temperature=16)
    await family.move_in(heater, mode=mode)
    await family.run_short()
    return radiator, " ".join(await family.news())


async def test_a_thermostat_is_said_to_be_turned_down_and_back(family):
    _, message = await pause_radiator(family, "switch")
    assert "We have set Heater to 16°C until" in message
    assert "off" not in message
    await family.top_up()
    assert await family.message() == "We have set Heater back to 21°C."


async def test_people_are_asked_to_turn_a_thermostat_down_and_not_off(family):
    radiator, message = await pause_radiator(family, "notify")
    assert "Please set Heater to 16°C." in message
    await family.press("Turn it down")
    assert radiator.commands == [16]


@pytest.mark.parametrize("signed_in", [True, False])
async def test_someone_is_said_only_of_a_person(family, hass_admin_user, signed_in):
    plug = await family.with_plug()
    await family.run_short()
    await family.minutes_pass(10)
    await family.news()
    await plug.becomes(Context(user_id=hass_admin_user.id if signed_in else None), is_on=True)
    message = await family.message()
    assert "the pause is lifted until" in message
    assert ("Someone" in message) is signed_in
