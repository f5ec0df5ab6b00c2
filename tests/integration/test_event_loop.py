"""A day in a home, with Home Assistant's and asyncio's checks on the event loop turned on."""

import pytest
from homeassistant import block_async_io

from tests.integration.support import surface


@pytest.fixture
def guarded(home, disable_block_async_io, monkeypatch):
    """Home Assistant leaves its guards on files out under test, unless told that it is not."""
    monkeypatch.setattr(block_async_io, "_IN_TESTS", False)
    home.hass.loop.set_debug(True)
    home.hass.config.debug = True
    block_async_io.enable()
    return home


async def test_nothing_of_ours_blocks_the_loop_or_uses_it_from_a_thread(guarded, caplog):
    await surface.live_a_day(guarded)
    await guarded.restart()
    complaints = [r.getMessage() for r in caplog.records if r.getMessage().startswith("Detected")]
    assert [text for text in complaints if "custom integration 'prepaid_energy'" in text] == []
