"""A random life of a home, with the true credit kept beside it by plain arithmetic."""

from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from random import Random
from zoneinfo import ZoneInfo

from .counted_home import LONDON

DAILY_CHARGE = Fraction("0.55")
DEBT_SHARE = Fraction(1, 4)
ZONES = (LONDON, ZoneInfo("Asia/Kolkata"), ZoneInfo("America/St_Johns"))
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

    def __init__(self, seed, start, credit, zone=LONDON):
        self.random, self.zone = Random(seed), zone
        self.now, self.credit, self.price = start, Fraction(credit), Fraction(1, 2)
        self.wh = {source: self.random.randrange(200_000, 9_000_000) for source in SOURCES}
        self.bought_wh = 0
        self.top_ups = []
        # The sources that move their `last_reset` with every poll.
        self.restless = {source for source in SOURCES if self.random.random() < 0.4}
        self._happenings = self._live()

    def readings(self):
        return {source: wh / 1000 for source, wh in self.wh.items()}

    def last_reset(self, source):
        moment = datetime.fromtimestamp(self.now, self.zone)
        return moment.isoformat() if source in self.restless else None

    def next(self):
        return next(self._happenings)

    def _live(self):
        kinds = ["top_up", "undo", "type", "price", "stop", "night", "power_cut"]
        yield self._use(5)
        while True:
            kind = self.random.choice(["use"] * 4 + ["glitch"] * 3 + kinds)
            if kind == "glitch":
                yield from self._glitches()
            elif kind == "power_cut":
                yield from self._power_cut()
            else:
                span = {"stop": (1, 4000), "night": (600, 1440)}.get(kind, (1, 90))
                minutes = self._pass(self.random.randint(*span))
                value = self._act(kind)
                yield Happening(minutes, kind, value, self.readings(), self.credit)

    def _use(self, minutes, most_wh=None):
        self._pass(minutes, most_wh)
        return Happening(minutes, "use", None, self.readings(), self.credit)

    def _glitches(self):
        """One source misreads, up to three times in a row and each time in its own way."""
        source = self.random.choice(SOURCES)
        # Beside a gap, nobody could tell a believable glitch from a power cut.
        beside_a_gap = self.random.random() < 0.5
        ways = [(0, 0), (0, -1), (1000, 0), (0.001, 0), (1, -50)]
        ways += [None, None] if beside_a_gap else [(1, -0.5), (1, 5)]
        for way in self.random.sample(ways, self.random.choice([1, 1, 2, 3])):
            minutes, readings = self._pass(self.random.randint(1, 60)), self.readings()
            readings[source] = way and way[0] * readings[source] + way[1]
            yield Happening(minutes, "glitch", None, readings, None)
        yield self._use(self.random.randint(1, 90))

    def _power_cut(self):
        """Nothing is used, and the counters come back at the values that they last saved."""
        yield Happening(0, "glitch", None, dict.fromkeys(SOURCES), None)
        minutes = self._pass(self.random.randint(1, 600), most_wh=0)
        for source in SOURCES:
            self.wh[source] -= self.random.randint(500, 3000)
        yield Happening(minutes, self.random.choice(["stop", "use"]), None, self.readings(), None)
        if wrong := self.random.choice([None, 1e9, -1]):
            yield Happening(0, "glitch", None, dict.fromkeys(SOURCES, wrong), None)
        yield self._use(self.random.randint(1, 20), most_wh=100)

    def _pass(self, minutes, most_wh=None):
        before, self.now = self.now, self.now + 60 * minutes
        first, last = (datetime.fromtimestamp(at, self.zone).date() for at in (before, self.now))
        self.credit -= DAILY_CHARGE * (last - first).days
        most = minutes * 8 if most_wh is None else min(most_wh, minutes * 8)
        used = {name: self.random.randint(most // 8, most) for name in SOURCES}
        used["grid"] = sum(used.values())
        for source, wh in used.items():
            self.wh[source] += wh
        self.bought_wh += used["grid"]
        self.credit -= self.price * used["grid"] / 1000
        return minutes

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
            # Near enough to our count that it does not contradict the meters.
            amount = round(self.credit - amount / 200, 2)
            self.credit, self.top_ups = amount, []
        elif kind == "price":
            amount = self.price = Fraction(self.random.randint(10, 90), 100)
        return float(amount)
