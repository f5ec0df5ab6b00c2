"""Run Home Assistant offline, and for no longer than the process that started it.

Run as a script and not as part of the package: with the repository on its path, Home Assistant
would load the integration from there instead of from its configuration folder.
"""

import os
import signal
import sys
import threading
from typing import Any, NoReturn
from unittest.mock import patch

from homeassistant.__main__ import main
from homeassistant.core import HomeAssistant


class _OfflineResolver:
    """Takes the place of Home Assistant's DNS resolver, and finds no host."""

    def __init__(self, hass: HomeAssistant) -> None:
        pass

    async def resolve(self, host: str, *args: Any, **kwargs: Any) -> NoReturn:
        raise OSError(f"The demo is offline, so cannot reach {host}")

    async def close(self) -> None:
        pass

    real_close = close


def _stop_with_parent() -> None:
    """The parent holds our input open, so input ends when the parent does, even by kill -9."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    # No setting stops Home Assistant from fetching logos, or its resolver from listening for mDNS.
    with patch("homeassistant.helpers.aiohttp_client._async_make_resolver", _OfflineResolver):
        sys.exit(main())
