"""A wallet to count with: the controller and a clock, with no forecast unless one is sent."""

import json
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from custom_components.prepaid_energy.engine import events as ev
from custom_components.prepaid_energy.engine.codec import decode, encode
from custom_components.prepaid_energy.engine.controller import open_wallet, step
from custom_components.prepaid_energy.engine.settings import Settings
from custom_components.prepaid_energy.engine.state import State
from custom_components.prepaid_energy.engine.tariff import Tariff

LONDON = ZoneInfo("Europe/London")
GRID = "grid"


class CountedHome:
    """Starts with 100, at 1 a kWh, at midnight on 2 February 2026."""

    def __init__(self, tariff=None, *, balance=100, start="2026-02-02", zone=LONDON, **settings):
        settings = {"grid": (GRID,), **settings}
        self.settings = Settings(zone=zone, tariff=tariff or Tariff(price=1.0), **settings)
        first = datetime.fromisoformat(start).replace(tzinfo=zone)
        self.now = first.timestamp()
        due = first.date() + timedelta(days=9)
        self.state = open_wallet(self.settings, self.now, Decimal(str(balance)), due)
        self.top_ups_announced = []

    @property
    def wallet(self):
        return self.state.wallet

    @property
    def balance(self):
        assert self.wallet.ledger.adds_up()
        return round(float(self.wallet.ledger.balance), 6)

    def kwh_by_day(self):
        return [round(page.kwh, 6) for page in self.wallet.ledger.pages]

    def send(self, event):
        self.state, decisions = step(self.settings, self.state, self.now, event)
        self.top_ups_announced += [
            float(decision.top_up.paid)
            for decision in decisions
            if isinstance(decision, ev.ToppedUp)
        ]
        return decisions

    def skip(self, **duration):
        """Move the clock without the controller seeing it."""
        self.now += timedelta(**duration).total_seconds()

    def wait(self, **duration):
        self.skip(**duration)
        self.send(ev.TimePassed())

    def read(self, *values, source=GRID, minutes=5):
        """Report a counter's values. None is no value."""
        for value in values:
            self.skip(minutes=minutes)
            self.send(ev.SourceLost(source) if value is None else ev.CounterRead(source, value))

    def use(self, kwh, source=GRID, minutes=5):
        since = self.now
        self.skip(minutes=minutes)
        self.send(ev.EnergyUsed(since, {source: kwh}))

    def sense(self, *balances, origin=""):
        for balance in balances:
            self.skip(minutes=1)
            self.send(ev.BalanceSensorRead(Decimal(str(balance)), origin))

    def type(self, balance):
        self.send(ev.BalanceTyped(Decimal(str(balance))))

    def top_up(self, amount, next_day=None):
        self.send(ev.TopUpRecorded(Decimal(str(amount)), next_day and date.fromisoformat(next_day)))

    def restart(self, *, settings=None, **stopped_for):
        """Stop, and start from what was stored."""
        self.state = decode(State, json.loads(json.dumps(encode(self.state))))
        self.settings = replace(self.settings, **settings or {})
        self.skip(**stopped_for)
        self.send(ev.Started())
