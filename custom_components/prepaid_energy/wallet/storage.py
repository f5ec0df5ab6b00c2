"""The wallet on disk: atomic, versioned, and never mistaken for empty when unreadable."""

import asyncio
import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC
from pathlib import Path
from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import (
    ConfigEntryError,
    HomeAssistantError,
    UnsupportedStorageVersionError,
)
from homeassistant.helpers.storage import Store

from ..const import DOMAIN
from ..engine.codec import DecodeError, decode, encode
from ..engine.days import DAY, day_start
from ..engine.report import Told
from ..engine.state import State
from ..engine.switching import SwitchedOff, SwitchMemory

_LOGGER = logging.getLogger(__name__)

VERSION = 1
# Counters carry what a crash loses of this; a long delay spares the memory card.
_SAVE_DELAY = 300


class UnreadableError(Exception):
    """There is a stored wallet, but it cannot be used."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Stored:
    """All that a wallet keeps. A field added to it or its parts needs a default or a migration."""

    state: State
    unit: str
    fingerprint: str = ""
    switched_off: Mapping[str, SwitchedOff] = field(default_factory=dict)
    switching: SwitchMemory = field(default_factory=SwitchMemory)
    told: Told = field(default_factory=Told)


class WalletStore:
    """Load and save one wallet."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        self._hass = hass
        self._store = _store(hass, f"{DOMAIN}.{entry_id}")
        self._spoilt_copy = _store(hass, f"{DOMAIN}.{entry_id}.unreadable")
        self._saving = asyncio.Lock()
        self._waiting = False

    async def async_load(self) -> Stored | None:
        """Return the wallet, or None if there has never been one."""
        existed = await self._hass.async_add_executor_job(Path(self._store.path).exists)
        try:
            data = await self._store.async_load()
        except UnsupportedStorageVersionError as error:
            raise ConfigEntryError(
                translation_domain=DOMAIN, translation_key="store_too_new"
            ) from error
        except (HomeAssistantError, KeyError, TypeError, NotImplementedError) as error:
            _LOGGER.warning("The stored wallet %s cannot be read: %r", self._store.key, error)
            if existed:
                path = Path(self._store.path)
                await self._hass.async_add_executor_job(path.replace, self._spoilt_copy.path)
            raise UnreadableError from error
        if data is None:
            if existed:
                raise UnreadableError
            return None
        try:
            return await self._hass.async_add_executor_job(_decode, data)
        except DecodeError as error:
            _LOGGER.warning("The stored wallet %s cannot be used: %s", self._store.key, error)
            await self._spoilt_copy.async_save(data)
            raise UnreadableError from error

    async def async_save(self, current: Callable[[], Stored]) -> None:
        """Write now, for what a power cut must not lose."""
        # In turn, so that a slow encoding cannot overwrite a newer one.
        async with self._saving:
            stored = current()
            data = await self._hass.async_add_executor_job(encode, stored)
            self._waiting = False
            await self._store.async_save(data)
            if current() != stored:
                self._waiting = False
                self.async_save_later(current)

    @callback
    def async_save_later(self, current: Callable[[], Stored]) -> None:
        """Write within a few minutes, and at a clean stop."""

        def encode_current() -> dict[str, Any]:
            self._waiting = False
            data: dict[str, Any] = encode(current())
            return data

        # Asking again would postpone the write for as long as readings keep coming.
        if not self._waiting:
            self._waiting = True
            self._store.async_delay_save(encode_current, _SAVE_DELAY)

    async def async_remove(self) -> None:
        """Delete the wallet."""
        await self._store.async_remove()
        await self._spoilt_copy.async_remove()


def _store(hass: HomeAssistant, key: str) -> Store[dict[str, Any]]:
    return Store(hass, VERSION, key, atomic_writes=True, serialize_in_event_loop=False)


def _decode(data: object) -> Stored:
    stored = decode(Stored, data)
    if not stored.state.wallet.ledger.adds_up():
        message = "the ledger does not add up to the balance"
        raise DecodeError(message)
    # Loosely, as the home's time zone may have changed.
    if abs(stored.state.now - day_start(stored.state.today, UTC)) > 3 * DAY:
        message = "the time is not on the ledger's last day"
        raise DecodeError(message)
    return stored
