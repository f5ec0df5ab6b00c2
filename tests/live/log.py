"""Read Home Assistant's log for anything that it holds against the integration."""

import re
import sys

_RECORD_START = re.compile(r"^(?=\d{4}-\d\d-\d\d \d\d:)", re.MULTILINE)
# Every custom integration earns the first, and a busy machine the others.
_NOT_OUR_DOING = re.compile(r"We found a custom integration|is taking over|took [\d.]+ seconds")


def our_complaints(instance):
    """The demo logs warnings and worse only, so each record that names us is one."""
    # Tracebacks name the environment's folder, which may itself be called after us.
    records = _RECORD_START.split(instance.log.read_text().replace(sys.prefix, ""))
    return [r for r in records if "prepaid_energy" in r and not _NOT_OUR_DOING.search(r)]
