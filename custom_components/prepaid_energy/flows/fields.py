"""What all screens share: field types, and errors that point at a field."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import isfinite
from typing import Any

import probatio
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowHandler, FlowResult
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import selector as sel

from ..const import CONF_WALLET_UNIT, DOMAIN, UNIT_KWH
from ..engine.errors import RefusedError
from ..engine.money import MAX_AMOUNT

type Data = dict[str, Any]
type Fields = dict[Any, Any]

_MOST_TICK_BOXES = 12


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
    return flow.async_show_form(
        step_id=step_id,
        data_schema=flow.add_suggested_values_to_schema(probatio.Schema(fields), values),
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
    listed = len(labels) <= _MOST_TICK_BOXES
    return sel.SelectSelector(
        sel.SelectSelectorConfig(
            options=[sel.SelectOptionDict(value=key, label=label) for key, label in labels.items()],
            multiple=True,
            mode=sel.SelectSelectorMode.LIST if listed else sel.SelectSelectorMode.DROPDOWN,
        )
    )


def ranking(labels: Mapping[str, str]) -> sel.SelectSelector:
    """Return a choice of several named things, which can be dragged into order."""
    return _with_frontend_option(several(labels), "reorder")


def clock_time() -> sel.TimeSelector:
    """Return a time of day, in hours and minutes."""
    return _with_frontend_option(sel.TimeSelector(), "no_second")


def number_entity(hass: HomeAssistant) -> sel.EntitySelector:
    """Return a picker for an entity that holds a number. Ours would feed a wallet to itself."""
    ours = [e.entity_id for e in er.async_get(hass).entities.values() if e.platform == DOMAIN]
    return sel.EntitySelector(
        sel.EntitySelectorConfig(domain=["sensor", "number", "input_number"], exclude_entities=ours)
    )


def _with_frontend_option[S: sel.Selector[Any]](selector: S, option: str) -> S:
    """Turn on an option that the frontend has, but that the selector's own schema would refuse."""
    selector.config = {**selector.config, option: True}
    return selector
