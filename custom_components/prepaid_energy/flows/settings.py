"""Change a wallet's settings. They live in the entry's data; the wallet itself is untouched."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

import probatio
from homeassistant.config_entries import ConfigEntryState, ConfigFlowResult, OptionsFlow
from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector as sel

from .. import const as c
from ..engine.events import DueDaySet
from ..engine.settings import Strategy
from ..messages import notify_targets
from .fields import (
    Data,
    Fields,
    Problems,
    choice,
    clock_time,
    form,
    merged,
    number,
    number_entity,
    several,
    wallet_unit_name,
)
from .meter import async_check_meter, meter_fields
from .tariff import check_debt, check_prices, debt_fields, prices_fields
from .wallet import (
    BALANCE_UNIT_FIELDS,
    read_balance,
    read_day,
    sensor_needs_price,
    sensor_unit,
    wallet_fields,
)

_MOST_LAG_HOURS = 72
# These mean something else in another unit, so they are asked for again.
_AMOUNTS = (c.CONF_OPENING_BALANCE, c.CONF_DAILY_CHARGE, c.CONF_DAILY_DEBT, c.CONF_EMERGENCY_CREDIT)


class SettingsFlow(OptionsFlow):
    """A menu, so that a home on a flat price never sees the rest."""

    _data: Data
    _title: str
    _new_day: date | None = None

    async def async_step_init(self, user_input: Data | None = None) -> ConfigFlowResult:
        self._data, self._title = dict(self.config_entry.data), self.config_entry.title
        menu = ["wallet", "meter", "prices", "debt", "balance_sensor", "messages"]
        if self._data.get(c.CONF_WALLET_UNIT) == c.UNIT_KWH:
            menu.remove("prices")
        return self.async_show_menu(step_id="init", menu_options=menu)

    async def async_step_wallet(self, user_input: Data | None = None) -> ConfigFlowResult:
        entry, problems = self.config_entry, Problems()
        fields = wallet_fields(with_balance=False)
        strategy = probatio.Required(c.CONF_STRATEGY, default=Strategy.BALANCED.value)
        fields[strategy] = choice(c.CONF_STRATEGY, Strategy)
        values = {CONF_NAME: self._title, **self._data}
        if entry.state is ConfigEntryState.LOADED:
            values[c.CONF_NEXT_TOP_UP] = entry.runtime_data.data.next_top_up.isoformat()
        else:
            # The day lives in the wallet, which is not open.
            del fields[c.CONF_NEXT_TOP_UP]
        if user_input is None:
            return self._form("wallet", fields, values, problems)
        if user_input.get(c.CONF_NEXT_TOP_UP) not in (None, values.get(c.CONF_NEXT_TOP_UP)):
            day = read_day(user_input, problems)[c.CONF_NEXT_TOP_UP]
            if problems:
                return self._form("wallet", fields, user_input, problems)
            self._new_day = date.fromisoformat(day)
            self._data[c.CONF_NEXT_TOP_UP] = day
        unit = self._data.get(c.CONF_WALLET_UNIT, c.UNIT_MONEY)
        self._data |= {key: user_input[key] for key in user_input.keys() - {c.CONF_NEXT_TOP_UP}}
        self._title = self._data.pop(CONF_NAME, "").strip() or self._title
        if unit == self._data[c.CONF_WALLET_UNIT]:
            return await self._async_save()
        self._data = merged(self._data, _AMOUNTS, {})
        return await self.async_step_new_unit()

    async def async_step_new_unit(self, user_input: Data | None = None) -> ConfigFlowResult:
        problems = Problems()
        if user_input is not None:
            self._data |= read_balance(self.hass, self._data | user_input, problems)
            if not problems:
                return await self.async_step_meter()
        fields = {probatio.Required(c.CONF_OPENING_BALANCE): sel.TextSelector()}
        return self._form("new_unit", fields, user_input or {}, problems)

    async def async_step_meter(self, user_input: Data | None = None) -> ConfigFlowResult:
        fields, problems = meter_fields(self.hass, self._data), Problems()
        if user_input is not None:
            data = merged(self._data, fields, user_input)
            if not (problems := await async_check_meter(self.hass, data, self.config_entry)):
                self._data = data
                return await self._async_save()
        return self._form(
            "meter", fields, self._data if user_input is None else user_input, problems
        )

    async def async_step_prices(self, user_input: Data | None = None) -> ConfigFlowResult:
        return await self._async_edit("prices", prices_fields(self.hass), user_input, check_prices)

    async def async_step_debt(self, user_input: Data | None = None) -> ConfigFlowResult:
        fields = debt_fields(self.hass, self._data)
        return await self._async_edit("debt", fields, user_input, check_debt)

    async def async_step_messages(self, user_input: Data | None = None) -> ConfigFlowResult:
        chosen = {target: target for target in self._data.get(c.CONF_NOTIFY_TARGETS, ())}
        targets = chosen | notify_targets(self.hass)
        fields = {
            **({probatio.Optional(c.CONF_NOTIFY_TARGETS): several(targets)} if targets else {}),
            probatio.Optional(c.CONF_QUIET_FROM): clock_time(),
            probatio.Optional(c.CONF_QUIET_UNTIL): clock_time(),
            probatio.Optional(c.CONF_MORNING_PLAN): sel.BooleanSelector(),
            probatio.Optional(c.CONF_TOP_UP_REMINDER): sel.BooleanSelector(),
        }
        return await self._async_edit("messages", fields, user_input, _check_messages)

    async def async_step_balance_sensor(self, user_input: Data | None = None) -> ConfigFlowResult:
        fields = {
            probatio.Optional(c.CONF_BALANCE_ENTITY): number_entity(self.hass),
            probatio.Optional(c.CONF_BALANCE_LAG): number("h"),
        }
        problems = Problems()
        if user_input is not None:
            if 0 <= user_input.get(c.CONF_BALANCE_LAG, 0) <= _MOST_LAG_HOURS:
                self._data = merged(self._data, (*fields, c.CONF_BALANCE_UNIT), user_input)
                return await self.async_step_balance_unit()
            problems.add(c.CONF_BALANCE_LAG, "invalid_lag")
        return self._form("balance_sensor", fields, user_input or self._data, problems)

    async def async_step_balance_unit(self, user_input: Data | None = None) -> ConfigFlowResult:
        self._data |= user_input or {}
        if sensor_unit(self.hass, self._data) is None:
            return self._form(
                "balance_unit", BALANCE_UNIT_FIELDS, self.config_entry.data, Problems()
            )
        if sensor_needs_price(self.hass, self._data) and not self._data.get(c.CONF_PRICE):
            return await self.async_step_meter()
        return await self._async_save()

    async def _async_edit(
        self, step_id: str, fields: Fields, typed: Data | None, check: Callable[[Data], Problems]
    ) -> ConfigFlowResult:
        if typed is None:
            return self._form(step_id, fields, self._data, Problems())
        data = merged(self._data, fields, typed)
        if problems := check(data):
            return self._form(step_id, fields, typed, problems)
        self._data = data
        return await self._async_save()

    def _form(
        self, step_id: str, fields: Fields, values: Mapping[str, Any], problems: Problems
    ) -> ConfigFlowResult:
        unit = wallet_unit_name(self.hass, self._data)
        return form(self, step_id, fields, values, problems, unit=unit)

    async def _async_save(self) -> ConfigFlowResult:
        entry = self.config_entry
        if self._new_day and entry.state is ConfigEntryState.LOADED:
            await entry.runtime_data.async_act(DueDaySet(self._new_day), replan=False)
        self.hass.config_entries.async_update_entry(entry, title=self._title, data=self._data)
        return self.async_create_entry(data={})


def _check_messages(data: Data) -> Problems:
    problems = Problems()
    if (c.CONF_QUIET_FROM in data) != (c.CONF_QUIET_UNTIL in data):
        problems.add("base", "quiet_incomplete")
    return problems
