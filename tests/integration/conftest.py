import pytest

from tests.integration.support.family import Family
from tests.integration.support.home import Home


@pytest.fixture
def recorder_config():
    """Keep statistics only: a commit for each state and event would take a third of the time."""
    events = [
        "call_service",
        "component_loaded",
        "device_registry_updated",
        "entity_registry_updated",
        "logbook_entry",
        "repairs_issue_registry_updated",
        "service_registered",
    ]
    return {"exclude": {"entity_globs": ["*"], "event_types": events}}


@pytest.fixture
async def home(recorder_mock, enable_custom_integrations, hass, freezer):
    """A home in London at midnight on Monday 2 February 2026, with the real recorder."""
    home = Home(hass, freezer)
    await home.async_start()
    return home


@pytest.fixture
def family(home):
    return Family(home)
