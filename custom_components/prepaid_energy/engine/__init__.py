"""The calculation: no Home Assistant, no I/O and no clock. Start at `controller`."""
