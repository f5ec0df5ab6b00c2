"""Tell people what each snapshot means for them."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ..coordinator import WalletCoordinator
from ..engine.report import Notices, Told, due_notices, low_credit_warning
from ..engine.switching import SwitchedOff
from ..switches import Switcher
from ..upkeep import is_winding_down
from ..views import iso_time
from ..wallet import Activity, ActivityType, Wording
from .targets import Courier
from .text import Composer, Message, compose_release

# Seconds for which news waits, so that readings a moment apart make one message.
GATHER = 10


class Notifier:
    """Sends one wallet's messages."""

    def __init__(self, coordinator: WalletCoordinator, switcher: Switcher) -> None:
        self._wallet = coordinator
        self._switcher = switcher
        self._words = Wording(coordinator.hass, coordinator.config.currency)
        self._courier = Courier(coordinator.hass, coordinator.config_entry, self._words)
        self._told = coordinator.keeper.stored().told
        self._cancel_gathering: CALLBACK_TYPE | None = None

    @property
    def composer(self) -> Composer:
        """Return a writer for the wallet as it now stands."""
        return Composer(self._words, self._wallet.config, self._wallet.data, self._switcher.reports)

    @callback
    def async_start(self) -> None:
        """Start telling. Each snapshot comes by way of the switcher, which acts on it first."""
        self._switcher.on_switched = self._review
        self._wallet.config_entry.async_on_unload(self._stop_gathering)
        self._review()

    async def async_send(self, message: Message) -> None:
        """Send a message now."""
        await self._courier.async_deliver(message)

    @callback
    def _review(self) -> None:
        self._warn_automations()
        if self._cancel_gathering:
            return
        told, notices = self._due()
        if notices:
            job = HassJob(self._tell, cancel_on_shutdown=True)
            self._cancel_gathering = async_call_later(self._wallet.hass, GATHER, job)
        else:
            self._remember(told)

    def _warn_automations(self) -> None:
        snapshot = self._wallet.data
        told, days = low_credit_warning(snapshot, self._told)
        if days:
            self._remember(told)
            details = {
                "days": days,
                "runs_out": iso_time(snapshot.runs_out),
                "top_up_needed": snapshot.top_up_needed,
            }
            self._wallet.activities.async_report(
                Activity(ActivityType.LOW_CREDIT, snapshot, details=details)
            )

    @callback
    def _tell(self, _: datetime) -> None:
        wallet, self._cancel_gathering = self._wallet, None
        # Whatever is not marked as told is told after the next start.
        if not is_winding_down(wallet):
            told, notices = self._due()
            self._remember(told)
            messages = list(self.composer.messages(notices))
            wallet.config_entry.async_create_task(wallet.hass, self._async_tell(messages))

    async def _async_tell(self, messages: Iterable[Message]) -> None:
        await self._wallet.keeper.async_save()
        for message in messages:
            await self.async_send(message)

    def _due(self) -> tuple[Told, Notices]:
        config, snapshot = self._wallet.config, self._wallet.data
        zone, reports = config.settings.zone, self._switcher.reports
        return due_notices(config.notices, zone, snapshot, self._told, reports)

    def _remember(self, told: Told) -> None:
        if told != self._told:
            self._told = told
            self._wallet.keeper.async_remember(told=told)

    @callback
    def _stop_gathering(self) -> None:
        if self._cancel_gathering:
            self._cancel_gathering()


@callback
def async_tell_still_off(
    hass: HomeAssistant, entry: ConfigEntry, still_off: Sequence[SwitchedOff]
) -> None:
    """Say what stays off although its wallet has gone."""
    words = Wording(hass, None)
    hass.async_create_task(
        Courier(hass, entry, words).async_deliver(compose_release(words, still_off))
    )
