import logging

import pytest

from .family import Family
from .home import Home

# The plugin logs every SQL statement, which takes longer than running it.
logging.getLogger("sqlalchemy.engine").setLevel(logging.WARNING)


@pytest.fixture
async def home(recorder_mock, enable_custom_integrations, hass, freezer):
    """A home in London at midnight on Monday 2 February 2026, with the real recorder."""
    home = Home(hass, freezer)
    await home.async_start()
    return home


@pytest.fixture
def family(home):
    return Family(home)
