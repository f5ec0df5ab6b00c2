"""Share the day's funds among the appliances, by the wallet's strategy."""

import numpy as np
from numpy.typing import NDArray

from ..days import ONE_DAY, day_start
from ..forecast import Needs
from ..plan import Plan, plan_balanced, plan_published
from ..settings import Settings, Strategy
from ..state import State

# Less than this share of a usual day is standby.
_NEXT_TO_NOTHING = 0.05


def share_out(settings: Settings, state: State, needs: Needs, funds: float) -> Plan:
    """Plan today."""
    today = state.today
    priorities = np.array([appliance.priority for appliance in settings.appliances], dtype=float)
    if settings.strategy is Strategy.PUBLISHED:
        return plan_published(today, needs, priorities, funds)
    strict = settings.strategy is Strategy.STRICT
    went_without = _went_without(settings, state, needs)
    return plan_balanced(today, needs, priorities, funds, went_without, strict=strict)


def _went_without(settings: Settings, state: State, needs: Needs) -> NDArray[np.bool_]:
    """Tell which appliances ended yesterday paused, and are known to have used next to nothing."""
    rationing, past = state.rationing, state.wallet.ledger.past
    if not past or past[-1].day != state.today - ONE_DAY:
        return np.zeros(len(settings.appliances), dtype=np.bool_)
    midnight = day_start(state.today, settings.zone)
    paused = {name for name, pause in rationing.pauses.items() if pause.since < midnight}
    paused |= {span.appliance for span in rationing.withheld if span.start < midnight <= span.end}
    return np.array(
        [
            appliance.id in paused
            and appliance.source is not None
            and appliance.source not in state.meters.statistics
            and past[-1].used_by(appliance.id)[0] <= _NEXT_TO_NOTHING * usual
            for appliance, usual in zip(settings.appliances, needs.kwh[:-1].tolist(), strict=True)
        ],
        dtype=np.bool_,
    )
