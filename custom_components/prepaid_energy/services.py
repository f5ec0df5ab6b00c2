"""The actions."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any

import probatio
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import ATTR_CONFIG_ENTRY_ID, ATTR_DEVICE_ID
from homeassistant.core import HomeAssistant, ServiceCall, SupportsResponse, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import service

from .const import BUTTON_BOOST_SECONDS, CONF_NEXT_TOP_UP, CONF_PRIORITY, CONF_UNTIL, DOMAIN
from .coordinator import WalletCoordinator
from .engine import events as ev
from .engine.days import HOUR
from .engine.errors import RefusedError
from .engine.money import parse_amount, parse_top_up
from .engine.report import explain, take_snapshot
from .upkeep import async_set_priorities, check_priority
from .views import iso_time, ledger_view, payment_view, rounded, wallet_view
from .wallet import async_check_permission, device_ids, translated_refusals

ATTR_AMOUNT = "amount"
ATTR_BALANCE = "balance"
ATTR_DURATION = "duration"
ATTR_PAID = "paid"
ATTR_WAS_TOP_UP = "was_top_up"

type _Response = dict[str, Any] | None


def _date(value: object) -> date:
    try:
        return date.fromisoformat(str(value).strip()[:10])
    except ValueError as error:
        raise RefusedError("not_a_date", value=str(value)[:40]) from error


def _top_up_event(wallet: WalletCoordinator, call: ServiceCall) -> ev.TopUpRecorded:
    rules, day = wallet.config.settings.tariff.purchase, call.data.get(CONF_NEXT_TOP_UP)
    amount = paid = None
    if (typed := call.data.get(ATTR_AMOUNT)) not in (None, ""):
        amount, paid = parse_top_up(typed, rules.decimals, rules.in_kwh)
    if call.data.get(ATTR_PAID) not in (None, ""):
        if paid is not None:
            raise RefusedError("money_not_units", value=str(typed)[:40])
        paid = parse_amount(call.data[ATTR_PAID], rules.decimals)
    return ev.TopUpRecorded(amount, _date(day) if day else None, paid)


def _appliance(wallet: WalletCoordinator, device_id: str) -> str:
    device, _ = service.async_get_device_and_config_entry(wallet.hass, DOMAIN, device_id)
    if device.config_subentry_id not in wallet.config.names:
        raise RefusedError("not_an_appliance", name=device.name_by_user or device.name)
    return str(device.config_subentry_id)


async def _replan(wallet: WalletCoordinator, call: ServiceCall) -> _Response:
    await wallet.planner.async_replan()
    return wallet_view(wallet, wallet.state, wallet.data)


async def _top_up(wallet: WalletCoordinator, call: ServiceCall) -> None:
    await wallet.async_act(_top_up_event(wallet, call))


async def _undo_top_up(wallet: WalletCoordinator, call: ServiceCall) -> None:
    await wallet.async_act(ev.TopUpUndone())


async def _set_balance(wallet: WalletCoordinator, call: ServiceCall) -> None:
    settings = wallet.config.settings
    balance = parse_amount(
        call.data[ATTR_BALANCE], settings.decimals, in_kwh=settings.tariff.purchase.in_kwh
    )
    await wallet.async_act(ev.BalanceTyped(balance))


async def _undo_reading(wallet: WalletCoordinator, call: ServiceCall) -> None:
    await wallet.async_act(ev.ReadingUndone())


async def _explain_rise(wallet: WalletCoordinator, call: ServiceCall) -> None:
    await wallet.async_act(ev.RiseExplained(call.data[ATTR_WAS_TOP_UP]))


async def _set_next_top_up(wallet: WalletCoordinator, call: ServiceCall) -> None:
    await wallet.async_act(ev.DueDaySet(_date(call.data[CONF_NEXT_TOP_UP])))


async def _set_priority(wallet: WalletCoordinator, call: ServiceCall) -> None:
    appliance = _appliance(wallet, call.data[ATTR_DEVICE_ID])
    await async_set_priorities(wallet, {appliance: check_priority(call.data[CONF_PRIORITY])})


async def _set_order(wallet: WalletCoordinator, call: ServiceCall) -> None:
    """Put the named appliances first; the others follow in the order that they had."""
    named = [_appliance(wallet, device_id) for device_id in call.data[ATTR_DEVICE_ID]]
    before = wallet.config.priorities
    order = dict.fromkeys([*named, *sorted(before, key=before.__getitem__)])
    await async_set_priorities(wallet, {name: place for place, name in enumerate(order, 1)})


async def _boost(wallet: WalletCoordinator, call: ServiceCall) -> _Response:
    name = _appliance(wallet, call.data[ATTR_DEVICE_ID])
    try:
        seconds = cv.time_period(call.data[ATTR_DURATION]).total_seconds()
    except (probatio.Invalid, OverflowError, ValueError) as error:
        raise RefusedError("boost_duration") from error
    await wallet.async_act(ev.Exempted(name, seconds), replan=False)
    appliance = wallet.data.appliances[name]
    # A daily estimate says nothing of an hour: a cold tank takes a whole day's worth in one.
    hourly = appliance.hourly_cost if appliance.metered else None
    return {
        "until": iso_time(wallet.data.now + seconds),
        "cost": rounded(hourly and hourly * seconds / HOUR),
        "gives_way": [wallet.config.names[other] for other in appliance.gives_way],
    }


async def _end_boost(wallet: WalletCoordinator, call: ServiceCall) -> None:
    name = _appliance(wallet, call.data[ATTR_DEVICE_ID])
    await wallet.async_act(ev.ExemptionEnded(name), replan=False)


async def _set_away(wallet: WalletCoordinator, call: ServiceCall) -> None:
    until = call.data.get(CONF_UNTIL)
    await wallet.async_act(ev.AwaySet(_date(until) if until else None))


async def _preview(wallet: WalletCoordinator, call: ServiceCall) -> _Response:
    top_up = _top_up_event(wallet, call)
    settings, breakdown = wallet.config.settings, None
    event: ev.Event = ev.DueDaySet(top_up.next_top_up) if top_up.next_top_up else ev.TimePassed()
    if top_up.amount or top_up.paid:
        event = replace(top_up, amount=top_up.amount or None, paid=top_up.paid or None)
        before = await wallet.async_preview(ev.TimePassed())
        breakdown = explain(settings, before.wallet, event.amount, event.paid)
    state = await wallet.async_preview(event)
    view = wallet_view(wallet, state, take_snapshot(settings, state))
    return view | {"payment": payment_view(breakdown)} if breakdown else view


async def _get_ledger(wallet: WalletCoordinator, call: ServiceCall) -> _Response:
    # A year of it takes too long for the event loop.
    devices = device_ids(wallet.hass, wallet.config_entry)
    ledger = wallet.state.wallet.ledger
    return await wallet.hass.async_add_executor_job(ledger_view, wallet.config, ledger, devices)


@dataclass(frozen=True, slots=True)
class _Action:
    run: Callable[[WalletCoordinator, ServiceCall], Awaitable[_Response]]
    fields: dict[Any, Any]
    response: SupportsResponse = SupportsResponse.NONE


# Values are checked by the actions rather than by the schemas, whose errors are not translated.
_TOP_UP = {probatio.Optional(key): object for key in (ATTR_AMOUNT, ATTR_PAID, CONF_NEXT_TOP_UP)}
_DEVICE = {probatio.Required(ATTR_DEVICE_ID): cv.string}
_ACTIONS = {
    "replan": _Action(_replan, {}, SupportsResponse.OPTIONAL),
    "top_up": _Action(_top_up, _TOP_UP),
    "undo_top_up": _Action(_undo_top_up, {}),
    "set_balance": _Action(_set_balance, {probatio.Required(ATTR_BALANCE): object}),
    "undo_reading": _Action(_undo_reading, {}),
    "explain_rise": _Action(_explain_rise, {probatio.Required(ATTR_WAS_TOP_UP): cv.boolean}),
    "set_next_top_up": _Action(_set_next_top_up, {probatio.Required(CONF_NEXT_TOP_UP): object}),
    "set_priority": _Action(_set_priority, {**_DEVICE, probatio.Required(CONF_PRIORITY): object}),
    "set_order": _Action(
        _set_order,
        {
            probatio.Required(ATTR_DEVICE_ID): probatio.All(
                probatio.EnsureList(), [cv.string], probatio.Length(min=1)
            )
        },
    ),
    "boost": _Action(
        _boost,
        {**_DEVICE, probatio.Optional(ATTR_DURATION, default=BUTTON_BOOST_SECONDS): object},
        SupportsResponse.OPTIONAL,
    ),
    "end_boost": _Action(_end_boost, _DEVICE),
    "set_away": _Action(_set_away, {probatio.Optional(CONF_UNTIL): object}),
    "preview": _Action(_preview, _TOP_UP, SupportsResponse.ONLY),
    "get_ledger": _Action(_get_ledger, {}, SupportsResponse.ONLY),
}


async def _async_run(action: _Action, call: ServiceCall) -> _Response:
    hass, entry_id = call.hass, call.data.get(ATTR_CONFIG_ENTRY_ID)
    if entry_id is None and (devices := call.data.get(ATTR_DEVICE_ID)) is not None:
        device_id = devices if isinstance(devices, str) else devices[0]
        entry = service.async_get_device_and_config_entry(hass, DOMAIN, device_id)[1]
    else:
        entry = service.async_get_config_entry(hass, DOMAIN, entry_id)
    policy = POLICY_READ if action.response is SupportsResponse.ONLY else POLICY_CONTROL
    await async_check_permission(hass, call.context, entry.entry_id, policy)
    with translated_refusals():
        response = await action.run(entry.runtime_data, call)
    return response if call.return_response else None


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, action in _ACTIONS.items():
        fields = {probatio.Optional(ATTR_CONFIG_ENTRY_ID): cv.string, **action.fields}
        hass.services.async_register(
            DOMAIN, name, partial(_async_run, action), probatio.Schema(fields), action.response
        )
