"""Turn off the test plugin's slowest aids. `test_event_loop.py` turns its checks back on."""

import logging

import pytest

# Logging an SQL statement takes longer than running it.
logging.getLogger("sqlalchemy.engine").setLevel(logging.WARNING)
# Tests that read the log ask for debug lines, and the recorder's thread would print its own late.
logging.getLogger("homeassistant.components.recorder").setLevel(logging.INFO)


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Replace the plugin's fixture: debug mode takes a stack trace for every callback."""
