"""What we turned off is given back when we stop looking after it."""

import pytest
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from homeassistant.helpers import device_registry as dr

from tests.integration.support.devices import Plug, install
from tests.integration.support.family import shown, switched


async def mode_off(home):
    await home.set_mode("off")


async def appliance_removed(home):
    home.hass.config_entries.async_remove_subentry(home.entry, home.subentry("Heater").subentry_id)


async def appliance_disabled(home, by=dr.DeviceEntryDisabler.USER):
    dr.async_get(home.hass).async_update_device(home.device("Heater"), disabled_by=by)


async def made_essential(home):
    subentry = home.subentry("Heater")
    data = {**subentry.data, "essential": True}
    home.hass.config_entries.async_update_subentry(home.entry, subentry, data=data)


async def wallet_disabled(home, by=ConfigEntryDisabler.USER):
    await home.hass.config_entries.async_set_disabled_by(home.entry.entry_id, by)


async def wallet_removed(home):
    await home.hass.config_entries.async_remove(home.entry.entry_id)


@pytest.fixture(
    params=[
        mode_off,
        appliance_removed,
        appliance_disabled,
        made_essential,
        wallet_disabled,
        wallet_removed,
    ]
)
def let_go(request, family, home):
    async def let_go():
        await family.news()
        await request.param(home)
        await home.settle()

    return let_go


async def test_only_what_we_turned_off_is_turned_on(family, hass, let_go):
    ours, theirs = Plug("Heater"), Plug("Dryer", is_on=False)
    await install(hass, ours, theirs)
    await family.move_in(switched(), switched("Dryer"), mode="switch")
    await family.run_short()
    await let_go()
    assert ours.is_on

    await ours.becomes(is_on=False)
    await family.minutes_pass(6)
    assert (ours.commands, theirs.commands) == (["off", "on"], [])
    assert not any("could not" in message for message in await family.news())


async def test_an_iron_stays_off_and_people_are_told(family, let_go):
    plug = await family.with_plug(switch_back_on=False)
    await family.run_short()
    await let_go()
    assert "You can use Heater again. It is still off" in await family.message()
    assert plug.commands == ["off"]


@pytest.mark.parametrize(("available", "tries"), [(True, 3), (False, 0)])
async def test_a_failure_to_release_reaches_people_once(family, let_go, available, tries):
    plug = await family.with_plug()
    await family.run_short()
    plug.obeys = False
    await plug.becomes(available=available)
    await let_go()
    await family.minutes_pass(10)

    assert sum("Heater again, but we could not" in text for text in await family.news()) == 1
    assert plug.commands[1:] == ["on"] * tries


async def test_an_off_command_still_on_its_way_is_undone(family, let_go):
    plug = await family.with_plug()
    plug.obeys = False
    await family.run_short()
    await let_go()
    plug.obeys = True
    await plug.becomes(is_on=False)
    assert plug.is_on


async def test_a_compressor_still_gets_its_rest(family, let_go):
    plug = await family.with_plug(min_off_minutes=5)
    await family.run_short()
    await let_go()
    await family.minutes_pass(4)
    assert not plug.is_on
    await family.minutes_pass(1)
    assert plug.is_on


async def test_going_back_to_messages_alone_releases_and_keeps_the_pause(family, home):
    plug = await family.with_plug()
    await family.run_short()
    await home.set_mode("notify")
    assert (plug.commands, home.allowed("Heater")) == (["off", "on"], False)


@pytest.mark.parametrize("disable", [appliance_disabled, wallet_disabled])
async def test_enabling_again_takes_up_the_pause(family, home, disable):
    plug = await family.with_plug()
    await family.run_short()
    await disable(home)
    await family.minutes_pass(1)
    await disable(home, None)
    await family.minutes_pass(1)
    assert (plug.commands, home.reason("Heater")) == (["off", "on", "off"], "below_threshold")


async def test_a_reload_releases_nothing_and_repeats_nothing(family, home, hass):
    plug = await family.with_plug()
    await family.run_short()
    await family.news()
    await hass.config_entries.async_reload(home.entry.entry_id)
    await family.minutes_pass(2)
    assert (plug.commands, await family.news()) == (["off"], [])


async def test_stopping_before_a_release_is_done_tells_people(family, home, hass):
    plug = await family.with_plug(wallet={"notify_targets": []})
    await family.run_short()
    await plug.becomes(available=False)
    await wallet_removed(home)
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await home.settle()
    assert "Heater again, but we could not" in shown(hass)[-1]
