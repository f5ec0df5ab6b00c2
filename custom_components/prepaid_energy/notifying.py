"""Tell people what each snapshot means for them."""

from homeassistant.core import callback

from .activity import Activity, ActivityType
from .coordinator import WalletCoordinator
from .delivery import Courier
from .engine.notices import due_notices, low_credit_warning
from .messages import Message, compose
from .switching import Switcher
from .view import iso_time
from .wording import Wording


class Notifier:
    """Sends one wallet's messages."""

    def __init__(self, coordinator: WalletCoordinator, switcher: Switcher) -> None:
        hass, config = coordinator.hass, coordinator.config
        self.words = Wording(hass, config.currency)
        self._wallet = coordinator
        self._switcher = switcher
        self._courier = Courier(hass, coordinator.config_entry.entry_id, config.title, self.words)
        self._told = coordinator.stored().told

    @callback
    def async_start(self) -> None:
        """Start telling."""
        self._wallet.config_entry.async_on_unload(self._wallet.async_add_listener(self._review))
        self._review()

    async def async_send(self, message: Message) -> None:
        """Send a message now."""
        await self._courier.async_deliver(self._wallet.config.notify_targets, message)

    @callback
    def _review(self) -> None:
        wallet = self._wallet
        config, snapshot = wallet.config, wallet.data
        told, days = low_credit_warning(snapshot, self._told)
        told, notices = due_notices(
            config.notices, config.settings.zone, snapshot, told, self._switcher.failures
        )
        if told == self._told:
            return
        self._told = told
        wallet.async_remember(told=told)
        if days:
            details = {
                "days": days,
                "runs_out": iso_time(snapshot.runs_out),
                "top_up_needed": snapshot.top_up_needed,
            }
            wallet.async_report(Activity(ActivityType.LOW_CREDIT, snapshot, details=details))
        messages = [compose(self.words, config, snapshot, notice) for notice in notices]
        wallet.config_entry.async_create_task(wallet.hass, self._async_tell(messages))

    async def _async_tell(self, messages: list[Message]) -> None:
        await self._wallet.async_save()
        for message in messages:
            await self.async_send(message)
