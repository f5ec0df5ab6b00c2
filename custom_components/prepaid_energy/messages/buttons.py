"""Act on the buttons that people press in a phone's message."""

from collections.abc import Mapping
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.core import Event, callback
from homeassistant.exceptions import ServiceValidationError, Unauthorized

from ..const import BUTTON_BOOST_SECONDS
from ..coordinator import WalletCoordinator
from ..engine import events as ev
from ..engine.money import parse_amount
from ..switches import Switcher
from ..wallet import async_check_permission, translated_refusals
from .outbox import Notifier
from .targets import BUTTON_PREFIX
from .text import Button, Message

type _Buttons = Mapping[Button, tuple[str, ...]]

_EVENT = "mobile_app_notification_action"
_TRY_AGAIN: _Buttons = {Button.TOPPED_UP: ()}


@callback
def async_listen_for_buttons(
    wallet: WalletCoordinator, switcher: Switcher, notifier: Notifier
) -> None:
    """Listen for this wallet's buttons."""
    hass, entry = wallet.hass, wallet.config_entry
    prefix = f"{BUTTON_PREFIX}|{entry.entry_id}|"

    @callback
    def is_ours(data: Mapping[str, Any]) -> bool:
        return str(data.get("action")).startswith(prefix)

    async def pressed(event: Event) -> None:
        button, *subjects = event.data["action"].removeprefix(prefix).split("|")
        try:
            await async_check_permission(hass, event.context, entry.entry_id, POLICY_CONTROL)
        except Unauthorized:
            return
        try:
            if button == Button.TOPPED_UP:
                key, buttons = await _async_top_up(wallet, event.data.get("reply_text"))
            else:
                key, buttons = await _async_act(wallet, switcher, button, subjects), {}
            text = key and notifier.composer.say(key)
        except ServiceValidationError as error:
            values = error.translation_placeholders or {}
            words = notifier.composer.words
            text = words.say(f"{error.translation_key}.message", "exceptions", **values)
            buttons = _TRY_AGAIN if button == Button.TOPPED_UP else {}
        if text:
            await notifier.async_send(Message("reply", text, buttons))

    entry.async_on_unload(hass.bus.async_listen(_EVENT, pressed, is_ours))


async def _async_act(
    wallet: WalletCoordinator, switcher: Switcher, button: str, subjects: list[str]
) -> str | None:
    """Act on what an old message is still true of, and return the reply's key, if any."""
    snapshot = wallet.data
    paused = [
        name
        for name, appliance in snapshot.appliances.items()
        if not appliance.allowed and (name in subjects or not subjects)
    ]
    match button:
        case Button.USE_ANYWAY if paused:
            for name in paused:
                wallet.async_handle(ev.Exempted(name, BUTTON_BOOST_SECONDS))
            await wallet.keeper.async_save()
            return None
        case Button.SWITCH_OFF if paused:
            switcher.async_switch_off_on_request(paused)
            return None
        case Button.UNDO if subjects == [str(snapshot.topped_up_at)]:
            await wallet.async_act(ev.TopUpUndone())
            return "top_up_undone"
        case Button.REGULAR | Button.EXTRA if subjects == [str(snapshot.next_top_up)]:
            day = snapshot.following_top_up if button == Button.REGULAR else snapshot.next_top_up
            if day and day >= snapshot.today:
                await wallet.async_act(ev.DueDaySet(day))
                return "top_up_day_set"
    return "out_of_date"


async def _async_top_up(wallet: WalletCoordinator, reply: object) -> tuple[str | None, _Buttons]:
    if not str(reply or "").strip():
        return "ask_amount", _TRY_AGAIN
    with translated_refusals():
        amount = parse_amount(reply, wallet.config.settings.decimals)
    before = wallet.data.topped_up_at
    await wallet.async_act(ev.TopUpRecorded(amount))
    # The balance sensor may have shown this top-up first, in which case nothing was added.
    if (at := wallet.data.topped_up_at) == before:
        return "top_up_known", {}
    return "top_up_recorded", {Button.UNDO: (str(at),)}
