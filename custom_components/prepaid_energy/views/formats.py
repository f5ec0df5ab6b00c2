"""Amounts and times as plain data."""

from homeassistant.util import dt as dt_util


def rounded(amount: float | None) -> float | None:
    """Drop the noise of arithmetic, and the sign of a zero."""
    return None if amount is None else round(amount, 4) + 0.0


def iso_time(at: float | None) -> str | None:
    """Return a moment as local ISO text."""
    if at is None:
        return None
    return dt_util.as_local(dt_util.utc_from_timestamp(at)).isoformat(timespec="seconds")
