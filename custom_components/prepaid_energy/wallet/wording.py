"""Sentences, amounts and dates in the user's language."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.util import dt as dt_util

from ..const import DOMAIN
from ..home import SYMBOLS, currency_decimals

# The places for a backslash: before a mark, inside an address, and where a list would begin.
_MARKUP = re.compile(r"(?im)(?=[\\`*_\[\]<>&~#@]|://)|(?<=www)(?=\.)|^\d*(?=[-+.)])")
_MOST_NAMES = 6


def plain_markdown(text: str) -> str:
    """Escape text so that Markdown shows it as it is."""
    return _MARKUP.sub(r"\g<0>\\", text)


class Wording:
    """Writes for one wallet. Home Assistant has loaded the translations, with English behind."""

    def __init__(self, hass: HomeAssistant, currency: str | None) -> None:
        self._hass = hass
        self._currency = currency

    def say(self, key: str, category: str = "common", /, **values: object) -> str:
        """Fill in a sentence. The values are never read as placeholders or templates."""
        name = f"component.{DOMAIN}.{category}.{key}"
        cached = async_get_cached_translations
        text = cached(self._hass, self._hass.config.language, category, DOMAIN).get(name)
        # A newly chosen language takes a moment to load.
        return (text or cached(self._hass, "en", category, DOMAIN).get(name, key)).format(**values)

    def amount(self, value: float | None) -> str:
        """Write money or kWh."""
        if value is None:
            return self.say("unknown_amount")
        decimals = currency_decimals(self._currency)
        marks = {",": self.say("group_mark"), ".": self.say("decimal_mark")}
        number = f"{abs(value):,.{decimals}f}".translate(str.maketrans(marks))
        sign = "-" if round(value, decimals) < 0 else ""
        if self._currency in SYMBOLS:
            return sign + self.say("money", symbol=SYMBOLS[self._currency], number=number)
        return f"{sign}{number} {self._currency or 'kWh'}"

    def day_at(self, at: float | None) -> str:
        """Write a moment's day so that it can follow a verb: "today", or "on Friday 3 May"."""
        day, today = self.date_at(at), dt_util.now().date()
        if day in (today, today + timedelta(days=1)):
            return self.say("today" if day == today else "tomorrow")
        return self.say("on_date", date=self.full_date(day))

    def full_date(self, day: date) -> str:
        """Write a date."""
        return self.say(
            "date",
            weekday=self.say("weekdays").split()[day.weekday()],
            day=day.day,
            month=self.say("months").split()[day.month - 1],
        )

    def date_at(self, at: float | None) -> date:
        """Return the day of a moment."""
        return _local(at).date()

    def time(self, at: float | None) -> str:
        """Write a time of today or tomorrow."""
        time = f"{_local(at):%H:%M}"
        today = self.date_at(at) == dt_util.now().date()
        return time if today else self.say("time_tomorrow", time=time)

    def names(self, names: Sequence[str]) -> str:
        """Join names as a person would."""
        if len(names) > _MOST_NAMES:
            more = self.say("more_names", count=len(names) - _MOST_NAMES + 1)
            names = [*names[: _MOST_NAMES - 1], more]
        if len(names) < 2:
            return "".join(names)
        return self.say("and", first=", ".join(names[:-1]), last=names[-1])


def _local(at: float | None) -> datetime:
    return dt_util.now() if at is None else dt_util.as_local(dt_util.utc_from_timestamp(at))
