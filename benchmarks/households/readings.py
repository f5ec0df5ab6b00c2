"""Read the table's numbers, with whichever decimal mark the whole file agrees on."""

import math
import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from .model import HouseholdError
from .table import Table

_MISSING = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none", "unknown", "unavailable"}
_MOST_WH = 1e6  # in an hour or less; far beyond any home's supply
_ROWS_TO_TELL_A_TOTAL = 48
_COLDEST, _HOTTEST = -70, 57


def _spelling(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands}'\u2019\s]\d{{3}})+|\d+|(?=[{decimal}]\d)"
    return re.compile(rf"([+-]?)({whole})(?:[{decimal}](\d*))?([eE][+-]?\d+)?")


_POINT, _COMMA = _spelling(".", ","), _spelling(",", ".")


def read_wh(table: Table) -> NDArray[np.float64]:
    """Return Wh shaped (rows, columns), with NaN for a missing reading."""
    texts = {text for row in table.cells for text in row}
    as_point, as_comma = (
        {text: value for text in texts if (value := _number(text, spelling)) is not None}
        for spelling in (_POINT, _COMMA)
    )
    values = max(as_point, as_comma, key=len)
    unread = texts - values.keys()
    _refuse(table, unread - as_point.keys() - as_comma.keys(), "is not a number")
    _refuse(table, unread, "does not use the same decimal mark as the other numbers")
    if len(as_point) == len(as_comma):
        _refuse(
            table,
            {text for text in texts if abs(as_point[text] - as_comma[text]) > 0},
            "could hold a decimal mark or a thousands separator; save the file without"
            " thousands separators, or with other than three decimals",
        )
    _refuse(table, {text for text in texts if values[text] < 0}, "is negative; give energy used")
    wh = np.array([[values[text] for text in row] for row in table.cells])
    wh *= [column.wh_per_unit for column in table.columns]
    _check_plausible(table, wh)
    return wh


def read_celsius(table: Table) -> NDArray[np.float64] | None:
    """Return each row's temperature, with NaN for a missing one."""
    if table.temperatures is None:
        return None
    celsius = {}
    for line, text in zip(table.lines, table.temperatures, strict=True):
        if text in celsius:
            continue
        # No temperature has thousands, so either mark is a decimal one.
        degrees = _number(text.replace(",", ".").replace("\u2212", "-"), _POINT)
        if degrees is None:
            raise HouseholdError(f"line {line}, temperature: {text[:40]!r} is not a number")
        celsius[text] = (degrees - 32) / 1.8 if table.fahrenheit else degrees
        if celsius[text] < _COLDEST or celsius[text] > _HOTTEST:
            raise HouseholdError(
                f"line {line}, temperature: {text[:40]!r} is no outdoor temperature"
                + ("" if table.fahrenheit else "; for Fahrenheit, name it 'temperature (F)'")
            )
    return np.array([celsius[text] for text in table.temperatures])


def _number(text: str, spelling: re.Pattern[str]) -> float | None:
    if text.casefold() in _MISSING:
        return math.nan
    if not (match := spelling.fullmatch(unicodedata.normalize("NFKC", text))):
        return None
    sign, whole, fraction, exponent = match.groups("")
    return float(f"{sign}{re.sub(r'\D', '', whole)}.{fraction}{exponent}")


def _refuse(table: Table, texts: set[str], cause: str) -> None:
    """Raise for the first cell that holds any of the texts."""
    if not texts:
        return
    for line, row in zip(table.lines, table.cells, strict=True):
        for column, text in zip(table.columns, row, strict=True):
            if text in texts:
                raise HouseholdError(f"line {line}, {column.name}: {text[:40]!r} {cause}")


def _check_plausible(table: Table, wh: NDArray[np.float64]) -> None:
    for column, readings in zip(table.columns, wh.T, strict=True):
        present = readings[~np.isnan(readings)]
        where = f"lines {table.lines[0]} to {table.lines[-1]}, {column.name}"
        if not present.size:
            raise HouseholdError(f"{where}: there are no readings; fill or remove this column")
        changes = np.diff(present.clip(max=np.finfo(np.float64).max))
        moves = np.count_nonzero(changes)
        if moves >= _ROWS_TO_TELL_A_TOTAL and moves in {(changes > 0).sum(), (changes < 0).sum()}:
            raise HouseholdError(f"{where}: this is a running total; give each interval's own use")
        if (too_high := readings > _MOST_WH).any():
            raise HouseholdError(
                f"line {table.lines[too_high.argmax()]}, {column.name}:"
                f" {readings[too_high][0]:g} Wh is more than a home can use in one interval"
            )
