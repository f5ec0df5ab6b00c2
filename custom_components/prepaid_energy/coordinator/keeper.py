"""Gather all that a wallet keeps, and have it written."""

from dataclasses import replace
from typing import Any

from homeassistant.core import callback

from ..wallet import NotSavedError, Problem, RepairList, Stored, WalletStore
from .driver import Driver

_NOT_SAVED = Problem("not_saved", severe=True)


class Keeper:
    """The engine's state, and what is kept beside it."""

    def __init__(
        self, driver: Driver, store: WalletStore, stored: Stored, repairs: RepairList
    ) -> None:
        self._driver = driver
        self._store = store
        self._stored = stored
        store.async_watch(
            self.stored, lambda written: repairs.async_show(() if written else (_NOT_SAVED,))
        )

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

    async def async_save(self) -> bool:
        """Write the wallet now, and tell whether that worked. If not, it is tried again."""
        return await self._store.async_save(self.stored)

    async def async_save_or_raise(self) -> None:
        """Write the wallet now, for a person who must hear if that failed."""
        if not await self.async_save():
            raise NotSavedError
