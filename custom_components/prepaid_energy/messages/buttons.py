"""Act on the buttons that people press in a phone's message."""

from collections.abc import Mapping
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.core import Event, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized

from ..const import BUTTON_BOOST_SECONDS, DOMAIN
from ..coordinator import WalletCoordinator
from ..engine import events as ev
from ..engine.money import parse_amount, parse_top_up
from ..engine.report import question_mark
from ..engine.schedule import Question
from ..switches import Switcher
from ..wallet import Wording, async_check_permission, translated_refusals
from .courier import BUTTON_PREFIX
from .message import Button, Buttons, Message
from .outbox import Notifier
from .text import compose_reply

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
        reply = event.data.get("reply_text")
        try:
            await async_check_permission(hass, event.context, entry.entry_id, POLICY_CONTROL)
        except Unauthorized:
            return
        try:
            if button == Button.TOPPED_UP:
                key, buttons = await _async_top_up(wallet, reply)
            elif button == Button.READING:
                key, buttons = await _async_read(wallet, reply), {Button.READING: ()}
            else:
                key, buttons = await _async_act(wallet, switcher, button, subjects), {}
        except HomeAssistantError as error:
            if error.translation_domain != DOMAIN:
                raise
            notifier.async_reply(_refusal(notifier.writer.words, error, button))
        else:
            if key:
                notifier.async_reply(compose_reply(notifier.writer, key, buttons))

    entry.async_on_unload(hass.bus.async_listen(_EVENT, pressed, is_ours))


def _refusal(words: Wording, error: HomeAssistantError, button: str) -> Message:
    """Give the cause, and another try if it lay in what was typed."""
    values = error.translation_placeholders or {}
    text = words.say(f"{error.translation_key}.message", "exceptions", **values)
    if not isinstance(error, ServiceValidationError):
        return Message(words.say("title_fault"), text)
    again: Buttons = {each: () for each in (Button.TOPPED_UP, Button.READING) if each == button}
    if error.translation_key == "balance_unknown":
        again = {Button.READING: ()}
    return Message(words.say("title_out_of_date"), text, again)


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
    same_rise = snapshot.question is Question.WAS_TOP_UP and subjects == [question_mark(snapshot)]
    match button:
        case Button.USE_ANYWAY if paused:
            for name in paused:
                wallet.async_handle(ev.Exempted(name, BUTTON_BOOST_SECONDS))
            await wallet.keeper.async_save_or_raise()
            return None
        case Button.SWITCH_OFF | Button.TURN_DOWN if paused:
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
        case Button.WAS_TOP_UP | Button.NO_TOP_UP if same_rise:
            await wallet.async_act(ev.RiseExplained(was_top_up=button == Button.WAS_TOP_UP))
            return "rise_was_top_up" if button == Button.WAS_TOP_UP else "rise_was_not"
    return "out_of_date"


async def _async_top_up(wallet: WalletCoordinator, reply: object) -> tuple[str | None, Buttons]:
    in_kwh = wallet.config.currency is None
    if not str(reply or "").strip():
        return "ask_kwh" if in_kwh else "ask_amount", {Button.TOPPED_UP: ()}
    with translated_refusals():
        amount, paid = parse_top_up(reply, wallet.config.settings.tariff.purchase.decimals, in_kwh)
    before = wallet.data.topped_up_at
    await wallet.async_act(ev.TopUpRecorded(amount, paid=paid))
    # The balance sensor may have shown this top-up first, in which case nothing was added.
    if (at := wallet.data.topped_up_at) == before:
        return "top_up_known", {}
    return "top_up_recorded", {Button.UNDO: (str(at),)}


async def _async_read(wallet: WalletCoordinator, reply: object) -> str:
    if reply is None or not str(reply).strip():
        return "ask_reading"
    config = wallet.config
    with translated_refusals():
        balance = parse_amount(reply, config.settings.decimals, in_kwh=config.currency is None)
    await wallet.async_act(ev.BalanceTyped(balance))
    return "reading_recorded"
