"""Hand a message to phones and other notify targets, as text in each."""

import asyncio
import html
import logging
from collections.abc import Mapping
from typing import Any

from homeassistant.components import persistent_notification
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.util import slugify

from ..const import CONF_NOTIFY_TARGETS, DOMAIN
from ..wallet import Wording, plain_markdown
from .text import Button, Message

_LOGGER = logging.getLogger(__name__)

BUTTON_PREFIX = DOMAIN.upper()
_MOBILE_APP = "mobile_app"
_SEND_MESSAGE = "send_message"
_PERSISTENT = "persistent_notification"
_TIMEOUT = 30


def notify_targets(hass: HomeAssistant) -> dict[str, str]:
    """Return the targets, with labels. Phones are listed by their action, which has buttons."""
    phones = _phones(hass)
    targets = {
        f"{Platform.NOTIFY}.{service}": phones[service]["device_name"]
        if service in phones
        else service
        for service in hass.services.async_services_for_domain(Platform.NOTIFY)
        if service not in (_SEND_MESSAGE, _PERSISTENT, Platform.NOTIFY)
    }
    registry = er.async_get(hass)
    for state in hass.states.async_all(Platform.NOTIFY):
        registered = registry.async_get(state.entity_id)
        if registered is None or registered.platform != _MOBILE_APP:
            targets.setdefault(state.entity_id, state.name)
    return targets


class Courier:
    """Delivers one wallet's messages."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, words: Wording) -> None:
        self._hass = hass
        self._entry = entry
        self._words = words

    async def async_deliver(self, message: Message) -> None:
        """Send to every target, or show it in Home Assistant if none took it."""
        targets = self._entry.data.get(CONF_NOTIFY_TARGETS, ())
        sent = await asyncio.gather(*(self._async_send(target, message) for target in targets))
        if not any(sent):
            persistent_notification.async_create(
                self._hass, plain_markdown(message.text), self._entry.title, self._tag(message)
            )

    async def _async_send(self, target: str, message: Message) -> bool:
        hass, service = self._hass, target.removeprefix(f"{Platform.NOTIFY}.")
        data: dict[str, Any] = {"title": self._entry.title, "message": message.text}
        if not hass.services.has_service(Platform.NOTIFY, service):
            state = hass.states.get(target)
            if state is None or state.state == STATE_UNAVAILABLE:
                _LOGGER.warning("%s is not there to take a message", target)
                return False
            service, data[ATTR_ENTITY_ID] = _SEND_MESSAGE, target
        elif service == _PERSISTENT:
            data["message"] = plain_markdown(message.text)
        elif service.startswith(_MOBILE_APP):
            buttons = [self._button(*button) for button in message.buttons.items()]
            data["data"] = {"tag": self._tag(message), "actions": buttons}
            if _phones(hass).get(service, {}).get("os_name") == "Android":
                # Its app renders HTML.
                data |= {key: html.escape(data[key], quote=False) for key in ("title", "message")}
        try:
            async with asyncio.timeout(_TIMEOUT):
                await hass.services.async_call(Platform.NOTIFY, service, data, blocking=True)
        except Exception as error:  # noqa: BLE001 - another integration's fault must not stop ours
            _LOGGER.warning("%s did not take a message: %r", target, error)
            return False
        return True

    def _tag(self, message: Message) -> str:
        return f"{DOMAIN}_{self._entry.entry_id}_{message.tag}"

    def _button(self, button: Button, subjects: tuple[str, ...]) -> dict[str, str]:
        parts = (BUTTON_PREFIX, self._entry.entry_id, button, *subjects)
        action = {"action": "|".join(parts), "title": self._words.say(f"button_{button}")}
        if button is Button.TOPPED_UP:
            action["behavior"] = "textInput"
            action["textInputPlaceholder"] = self._words.say("button_amount")
        return action


def _phones(hass: HomeAssistant) -> dict[str, Mapping[str, Any]]:
    return {
        slugify(f"{_MOBILE_APP}_{entry.data['device_name']}"): entry.data
        for entry in hass.config_entries.async_entries(_MOBILE_APP)
        if "device_name" in entry.data
    }
