"""What all screens share: field types, and errors that point at a field."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import isfinite
from typing import Any

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowHandler, FlowResult
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector as sel

from ..const import CONF_FROM, CONF_UNTIL, CONF_WALLET_UNIT, UNIT_KWH
from ..engine.errors import RefusedError
from ..engine.money import MAX_AMOUNT

type Data = dict[str, Any]
type Fields = dict[Any, Any]

_MOST_TICK_BOXES = 12
_MOST_PERCENT = 99


class Offer(sel.SelectSelector):
    """Lets through what it does not list, so that the screen can say what is wrong with it."""

    def __bool__(self) -> bool:
        return bool(self.config["options"])

    def __call__(self, data: Any) -> Any:
        return probatio.Schema([str] if self.config["multiple"] else str)(data)


class EntityOffer(sel.EntitySelector):
    """The same for an entity."""

    def __init__(
        self, domains: list[str], offered: Iterable[str], never: Iterable[str] = ()
    ) -> None:
        super().__init__(sel.EntitySelectorConfig(domain=domains, include_entities=sorted(offered)))
        allowed = sel.EntitySelectorConfig(domain=domains, exclude_entities=list(never))
        self._allowed = sel.EntitySelector(allowed)

    def __bool__(self) -> bool:
        return bool(self.config["include_entities"])

    def __call__(self, data: Any) -> str | list[str]:
        return self._allowed(data)


class _Rows(sel.ObjectSelector):
    """Always a list, where Home Assistant's would let a lone row through."""

    def __call__(self, data: Any) -> Any:
        return super().__call__(cv.ensure_list(data))


class _Screen(probatio.Schema):
    """Shows no empty picker with nothing to offer, though a script may still fill one in."""

    def __init__(self, fields: Fields) -> None:
        shown = {
            name: selector
            for name, selector in fields.items()
            if selector or (name.description or {}).get("suggested_value")
        }
        super().__init__(shown)
        self._every_field = probatio.Schema(fields)

    def __call__(self, data: Any, **options: Any) -> Any:
        return self._every_field(data, **options)


@dataclass(slots=True)
class Problems:
    """What is wrong with a submitted form."""

    errors: dict[str, str] = field(default_factory=dict)
    placeholders: dict[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.errors)

    def add(self, name: str, key: str, **placeholders: str) -> None:
        """Put an error on a field, unless it has one."""
        if name not in self.errors:
            self.errors[name] = key
            self.placeholders |= placeholders

    @contextmanager
    def at(self, name: str) -> Iterator[None]:
        """Put a refusal on a field."""
        try:
            yield
        except RefusedError as error:
            self.add(name, error.key, **error.placeholders)

    def check_amounts(self, typed: Mapping[str, Any], *names: str, field: str = "") -> None:
        """Refuse negative and endless numbers here, as a selector's own error is not translated."""
        for name in names:
            value = typed.get(name)
            if value is not None and not (isfinite(value) and 0 <= value <= MAX_AMOUNT):
                self.add(field or name, "amount_out_of_range")

    def check_positive(self, typed: Mapping[str, Any], name: str) -> None:
        """Refuse those, and also a zero, which would mean something else than leaving it empty."""
        if typed.get(name, 1) <= 0:
            self.add(name, "not_positive")
        self.check_amounts(typed, name)

    def check_percent(self, typed: Mapping[str, Any], name: str) -> None:
        """Refuse a share that would leave nothing of a payment."""
        if not 0 <= typed.get(name, 0) <= _MOST_PERCENT:
            self.add(name, "invalid_percent")

    def check_hours(self, typed: Mapping[str, Any], name: str) -> None:
        """Refuse a period that could mean no time or the whole day."""
        if any(cv.time(p[CONF_FROM]) == cv.time(p[CONF_UNTIL]) for p in typed.get(name, ())):
            self.add(name, "empty_period")


def form[Result: FlowResult[Any, Any]](
    flow: FlowHandler[Any, Result, Any],
    step_id: str,
    fields: Fields,
    values: Mapping[str, Any],
    problems: Problems,
    *,
    last_step: bool | None = None,
    **placeholders: str,
) -> Result:
    """Show a screen, keeping what was typed."""
    filled = flow.add_suggested_values_to_schema(probatio.Schema(fields), values)
    return flow.async_show_form(
        step_id=step_id,
        data_schema=_Screen(filled.schema),
        errors=problems.errors,
        description_placeholders=placeholders | problems.placeholders,
        last_step=last_step,
    )


def merged(data: Mapping[str, Any], names: Iterable[object], typed: Mapping[str, Any]) -> Data:
    """Return settings with a screen's fields replaced. An emptied field is removed."""
    shown = {str(name) for name in names}
    kept = {key: value for key, value in data.items() if key not in shown}
    return kept | {key: value for key, value in typed.items() if value not in (None, "", [])}


def wallet_unit_name(hass: HomeAssistant, data: Mapping[str, Any]) -> str:
    """Return the unit that the wallet's amounts are typed in."""
    return "kWh" if data.get(CONF_WALLET_UNIT) == UNIT_KWH else hass.config.currency


def number(unit: str) -> sel.NumberSelector:
    """Return a box for a number, to be checked with `check_amounts`."""
    return sel.NumberSelector(
        sel.NumberSelectorConfig(
            step="any", mode=sel.NumberSelectorMode.BOX, unit_of_measurement=unit
        )
    )


def choice(key: str, options: Iterable[str], *, dropdown: bool = False) -> sel.SelectSelector:
    """Return a choice between translated options."""
    mode = sel.SelectSelectorMode.DROPDOWN if dropdown else sel.SelectSelectorMode.LIST
    return sel.SelectSelector(
        sel.SelectSelectorConfig(options=[str(o) for o in options], translation_key=key, mode=mode)
    )


def several(labels: Mapping[str, str]) -> sel.SelectSelector:
    """Return a choice of several named things: tick boxes while they are few."""
    return sel.SelectSelector(_select_config(labels, multiple=True))


def ranking(labels: Mapping[str, str]) -> sel.SelectSelector:
    """Return a choice of several named things, which can be dragged into order."""
    return _with_frontend_option(several(labels), "reorder")


def clock_time() -> sel.TimeSelector:
    """Return a time of day, in hours and minutes."""
    return _with_frontend_option(sel.TimeSelector(), "no_second")


def price_box(hass: HomeAssistant) -> sel.NumberSelector:
    """Return a box for the price of a kWh."""
    return number(f"{hass.config.currency}/kWh")


def rows(key: str, columns: Mapping[str, sel.Selector[Any]], *, words: str = "") -> Fields:
    """Return a field for a list of rows, whose columns are named under `words` or its key."""
    fields = {
        name: sel.ObjectSelectorField(selector=selector, required=True)
        for name, selector in columns.items()
    }
    config = sel.ObjectSelectorConfig(fields=fields, multiple=True, translation_key=words or key)
    return {probatio.Optional(key): _Rows(config)}


def hours(key: str) -> Fields:
    """Return a field for periods of the day, to be checked with `check_hours`."""
    return rows(key, {CONF_FROM: clock_time(), CONF_UNTIL: clock_time()}, words="hours")


def offer(labels: Mapping[str, str], *, multiple: bool) -> Offer:
    """Return a choice of named sources, to be checked by the screen."""
    return Offer(_select_config(labels, multiple=multiple))


def _select_config(labels: Mapping[str, str], *, multiple: bool) -> sel.SelectSelectorConfig:
    listed = multiple and len(labels) <= _MOST_TICK_BOXES
    return sel.SelectSelectorConfig(
        options=[sel.SelectOptionDict(value=key, label=label) for key, label in labels.items()],
        multiple=multiple,
        mode=sel.SelectSelectorMode.LIST if listed else sel.SelectSelectorMode.DROPDOWN,
    )


def _with_frontend_option[S: sel.Selector[Any]](selector: S, option: str) -> S:
    """Turn on an option that the frontend has, but that the selector's own schema would refuse."""
    selector.config = {**selector.config, option: True}
    return selector
