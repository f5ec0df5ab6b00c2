"""Act on the buttons that people press in a phone's message."""

from collections.abc import Mapping
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.core import Event, callback
from homeassistant.exceptions import ServiceValidationError, Unauthorized

from .const import BUTTON_BOOST_SECONDS
from .coordinator import WalletCoordinator
from .delivery import BUTTON_PREFIX
from .engine import events as ev
from .engine.money import parse_amount
from .errors import translated_refusals
from .messages import Button, Message
from .notifying import Notifier
from .permissions import async_check_permission
from .switching import Switcher

_EVENT = "mobile_app_notification_action"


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
        if button == Button.TOPPED_UP:
            await _async_top_up(wallet, notifier, event.data.get("reply_text"))
        else:
            await _async_act(wallet, switcher, button, subjects)

    entry.async_on_unload(hass.bus.async_listen(_EVENT, pressed, is_ours))


async def _async_act(
    wallet: WalletCoordinator, switcher: Switcher, button: str, subjects: list[str]
) -> None:
    """A message can be old, so act only on what it is still true of."""
    snapshot = wallet.data
    paused = [a.id for a in snapshot.appliances.values() if a.id in subjects and not a.allowed]
    match button:
        case Button.USE_ANYWAY:
            for name in paused:
                await wallet.async_act(ev.Exempted(name, BUTTON_BOOST_SECONDS), replan=False)
        case Button.SWITCH_OFF:
            for name in paused:
                switcher.async_switch_off_on_request(name)
        case Button.UNDO if snapshot.last_top_up and subjects == [str(snapshot.last_top_up.at)]:
            await wallet.async_act(ev.TopUpUndone())
        case Button.REGULAR | Button.EXTRA if subjects == [str(snapshot.next_top_up)]:
            day = snapshot.following_top_up if button == Button.REGULAR else snapshot.next_top_up
            if day and day >= snapshot.today:
                await wallet.async_act(ev.DueDaySet(day))


async def _async_top_up(wallet: WalletCoordinator, notifier: Notifier, reply: object) -> None:
    words = notifier.words
    if not str(reply or "").strip():
        text = words.say("ask_amount")
    else:
        try:
            with translated_refusals():
                amount = parse_amount(reply, wallet.config.settings.decimals)
            await wallet.async_act(ev.TopUpRecorded(amount))
        except ServiceValidationError as error:
            values = error.translation_placeholders or {}
            text = words.say(f"{error.translation_key}.message", "exceptions", **values)
        else:
            balance = words.amount(wallet.data.balance)
            text = words.say("top_up_recorded", amount=words.amount(float(amount)), balance=balance)
            await notifier.async_send(Message("reply", text))
            return
    await notifier.async_send(Message("reply", text, (Button.TOPPED_UP,)))
