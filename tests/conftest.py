"""Turn off the test plugin's slowest aids. `test_event_loop.py` turns its checks back on."""

import logging
from unittest.mock import patch

import freezegun
import pytest
from homeassistant.components.recorder import statistics
from pytest_homeassistant_custom_component import common

# Logging an SQL statement takes longer than running it.
logging.getLogger("sqlalchemy.engine").setLevel(logging.WARNING)
logging.getLogger("homeassistant.components.recorder").setLevel(logging.INFO)
# pytest keeps each test's log. The plugin's own handler would print late lines among the dots.
for handler in logging.root.handlers:
    if type(handler) is logging.StreamHandler:
        handler.setLevel(logging.CRITICAL)

# Each test searches every loaded module for clocks to freeze. These are large, and tell no time.
freezegun.configure(
    extend_ignore_list=["PIL", "boto", "hass_nabucasa", "matplotlib", "numpy", "pygments", "scipy"]
)


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Replace the plugin's fixture: debug mode takes a stack trace for every callback."""


@pytest.fixture(autouse=True, scope="session")
def plain_timer_clocks():
    """The plugin builds two MagicMocks for each timer that it fires, where a function would do."""

    def patch_plainly(target, *args, **options):
        if target.startswith("homeassistant.helpers.event.time_tracker_"):
            return patch(target, lambda: options["return_value"])
        return patch(target, *args, **options)

    patch_plainly.object = patch.object
    with patch.object(common, "patch", patch_plainly):
        yield


@pytest.fixture(autouse=True, scope="session")
def statistics_imported_together():
    """Let the recorder write an import's rows in one go, rather than each by itself."""
    import_rows = statistics._import_statistics_with_session  # noqa: SLF001

    def import_together(instance, session, *args):
        with session.no_autoflush:
            return import_rows(instance, session, *args)

    with patch.object(statistics, "_import_statistics_with_session", import_together):
        yield
