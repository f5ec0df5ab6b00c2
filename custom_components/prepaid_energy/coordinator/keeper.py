"""Gather all that a wallet keeps, and have it written."""

from dataclasses import replace
from typing import Any

from homeassistant.core import callback

from ..wallet import Stored, WalletStore
from .driver import Driver


class Keeper:
    """The engine's state, and what is kept beside it."""

    def __init__(self, driver: Driver, store: WalletStore, stored: Stored) -> None:
        self._driver = driver
        self._store = store
        self._stored = stored

    def stored(self) -> Stored:
        """Return all that is to be kept."""
        return replace(self._stored, state=self._driver.state)

    @callback
    def async_remember(self, **parts: Any) -> None:
        """Keep something beside the state."""
        self._stored = replace(self._stored, **parts)
        self.async_save_later()

    @callback
    def async_save_later(self) -> None:
        """Write the wallet within a few minutes."""
        self._store.async_save_later(self.stored)

    async def async_save(self) -> None:
        """Write the wallet now."""
        await self._store.async_save(self.stored)
