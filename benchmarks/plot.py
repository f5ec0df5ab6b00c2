"""Draw one case under each policy: the balance, and when each appliance was paused."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from .households import STEPS_PER_DAY
from .protocol import Case, balances, score

_BLUE = "#1f6fb2"
# By what `_states` gives each step.
_COLOURS = {
    "not wanted": "#ffffff",
    "served": "#8fb9dc",
    "paused": "#fde3c0",
    "paused while wanted": "#d9660a",
    "cut off": "#222222",
}
_MOST_NAMED = 12


def draw(path: Path, case: Case, decisions: Mapping[str, NDArray[np.bool_]]) -> None:
    """Save a row of charts for each policy, in the format that the file's name asks for."""
    row_height = 0.75 + 0.13 * min(len(case.appliances), _MOST_NAMED)
    figure = Figure(figsize=(12, 1.3 + row_height * len(decisions)), layout="constrained")
    rows = figure.subplots(len(decisions), 2, sharex=True, squeeze=False, width_ratios=(1, 2.4))
    for (left, right), (policy, allowed) in zip(rows, decisions.items(), strict=True):
        _draw_balance(left, case, allowed)
        _draw_pauses(right, case, allowed)
        result = score(case, allowed)
        left.set_title(policy, loc="left", fontsize=11, fontweight="bold")
        right.set_title(
            f"PSF {result.psf:.1f}%, dark for {result.dark_hours:g} h,"
            f" {result.unspent:.1f}% of the credit unspent",
            loc="left",
            fontsize=10,
        )
    for axes in rows[-1]:
        axes.set_xlabel("Days since the top-up")
    figure.supylabel("Balance (kWh)", fontsize=10)
    figure.suptitle(
        f"{case.household}, whole house, from day {case.first_day + 1},"
        f" {case.credit_share:.0%} credit",
        parse_math=False,
    )
    legend = [Patch(facecolor=c, edgecolor="grey", label=name) for name, c in _COLOURS.items()]
    figure.legend(handles=legend, loc="outside lower center", ncols=len(legend), frameon=False)
    figure.savefig(path, dpi=110)


def _draw_balance(axes: Axes, case: Case, allowed: NDArray[np.bool_]) -> None:
    balance = balances(case, allowed)
    days = np.arange(len(balance)) / STEPS_PER_DAY
    axes.plot(days, balance, color=_BLUE)
    if (dark := balance[:-1] <= -case.emergency).any():
        axes.axvspan(days[dark.argmax()], days[-1], color=_COLOURS["cut off"])
    axes.set_ylim(bottom=-case.emergency)
    axes.spines[["top", "right"]].set_visible(False)


def _draw_pauses(axes: Axes, case: Case, allowed: NDArray[np.bool_]) -> None:
    count, days, _ = case.demand.shape
    axes.imshow(
        _states(case, allowed),
        cmap=ListedColormap(list(_COLOURS.values())),
        vmin=0,
        vmax=len(_COLOURS) - 1,
        aspect="auto",
        interpolation="nearest",
        extent=(0, days, count - 0.5, -0.5),
    )
    named = slice(None, None, (count - 1) // _MOST_NAMED + 1)
    axes.set_yticks(range(count)[named], case.appliances[named], fontsize=8, parse_math=False)


def _states(case: Case, allowed: NDArray[np.bool_]) -> NDArray[np.int64]:
    states: NDArray[np.int64] = ((case.demand > 0) + 2 * ~allowed).reshape(len(allowed), -1)
    states[:, balances(case, allowed)[:-1] <= -case.emergency] = len(_COLOURS) - 1
    return states
