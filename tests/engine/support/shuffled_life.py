"""A random life of a home, with the true credit kept beside it by plain arithmetic."""

from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from random import Random

from .counted_home import LONDON

DAILY_CHARGE = Fraction("0.55")
DEBT_SHARE = Fraction(1, 4)
SOURCES = ("grid", "fridge", "heater")


@dataclass(frozen=True)
class Happening:
    """Minutes pass, and then something happens to the home and its meters report."""

    minutes: int
    kind: str
    value: float | None
    # What each meter shows. None is unavailable.
    readings: dict[str, float | None]
    # The true credit afterwards, or None while a fault hides some use.
    credit: Fraction | None


class Life:
    """Knows nothing of the engine. Meters count whole Wh; the fridge and heater are on the grid."""

    def __init__(self, seed, start, credit):
        self.random = Random(seed)
        self.now, self.credit, self.price = start, Fraction(credit), Fraction(1, 2)
        self.wh = {source: self.random.randrange(200_000, 9_000_000) for source in SOURCES}
        self.top_ups = []
        self.faulty = False

    def readings(self):
        return {source: wh / 1000 for source, wh in self.wh.items()}

    def next(self):
        kinds = ["use"] * 4 + ["glitch"] * 3 + ["top_up", "undo", "type", "price", "stop", "night"]
        kind = "use" if self.faulty else self.random.choice(kinds)
        minutes = self.random.randint(*{"stop": (1, 4000), "night": (600, 1440)}.get(kind, (1, 90)))
        self._pass(minutes)
        readings, value = self.readings(), None
        self.faulty = kind == "glitch"
        if self.faulty:
            source = self.random.choice(SOURCES)
            true = readings[source]
            wrong = [None, 0, -1, true * 1000, true / 1000, true - 0.5, true - 50, true + 5]
            readings[source] = self.random.choice(wrong)
        elif kind != "use":
            value = self._act(kind)
        return Happening(minutes, kind, value, readings, None if self.faulty else self.credit)

    def _pass(self, minutes):
        before, self.now = self.now, self.now + 60 * minutes
        first, last = (datetime.fromtimestamp(at, LONDON).date() for at in (before, self.now))
        self.credit -= DAILY_CHARGE * (last - first).days
        used = {name: self.random.randint(1, minutes * 8) for name in SOURCES}
        used["grid"] = sum(used.values())
        for source, wh in used.items():
            self.wh[source] += wh
        self.credit -= self.price * used["grid"] / 1000

    def _act(self, kind):
        amount = Fraction(self.random.randint(1, 6000), 100)
        if kind == "top_up":
            self.top_ups.append(amount * (1 - DEBT_SHARE))
            self.credit += self.top_ups[-1]
        elif kind == "undo":
            if not self.top_ups:
                return None
            self.credit -= self.top_ups.pop()
        elif kind == "type":
            self.credit, self.top_ups = amount, []
        elif kind == "price":
            amount = self.price = Fraction(self.random.randint(10, 90), 100)
        return float(amount)
