"""A payment's breakdown as plain data."""

from dataclasses import asdict
from decimal import Decimal
from typing import Any

from ..engine.report import Breakdown
from .formats import rounded


def payment_view(breakdown: Breakdown) -> dict[str, Any]:
    """Say where a payment goes."""
    figures = asdict(breakdown)
    figures |= figures.pop("payment")
    return {
        name: rounded(float(value)) if isinstance(value, Decimal) else value
        for name, value in figures.items()
    }
