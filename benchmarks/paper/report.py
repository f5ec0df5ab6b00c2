"""Average the comparison's outcomes, and lay them out as tables."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any

from benchmarks import protocol

from .comparison import Outcome
from .solver import Effort

_TITLES = {"afg": "AFG", "dfm": "DFM", "obm": "OBM", "unrationed": "Unrationed"}


def summarise(homes: Sequence[Sequence[Outcome]]) -> dict[str, Any]:
    """Return the averages, the solver's record and every case's scores, ready for JSON."""
    outcomes = [outcome for home in homes for outcome in home]
    return {
        "averages": {
            forecast: {
                f"{share:.0%}": {model: _average(homes, forecast, share, model) for model in models}
                for share in protocol.CREDIT_SHARES
            }
            for forecast, models in outcomes[0].scores.items()
        },
        "solver": {
            model: _record([effort for outcome in outcomes for effort in outcome.efforts[model]])
            for model in outcomes[0].efforts
        },
        "cases": [
            {
                "household": outcome.case.household,
                "first_day": outcome.case.first_day + 1,
                "credit": f"{outcome.case.credit_share:.0%}",
                "psf": {
                    forecast: {model: score and score.psf for model, score in models.items()}
                    for forecast, models in outcome.scores.items()
                },
            }
            for outcome in outcomes
        ],
    }


def tables(summary: dict[str, Any]) -> str:
    """Return a summary as text."""
    lines = [
        f"PSF in percent (and how often the home is cut off), over {len(summary['cases'])} cases",
        "",
        f"{'Forecast':<24}{'Credit':>6}" + "".join(f"{title:>14}" for title in _TITLES.values()),
    ]
    for forecast, by_credit in summary["averages"].items():
        name = forecast.replace("_", ", ", 1).replace("_", " ")
        for credit, models in by_credit.items():
            cells = (
                f"{score['psf']:.1f} ({score['cut_off']:3.0f}%)" if score else "unsolved"
                for score in (models[model] for model in _TITLES)
            )
            lines.append(f"{name:<24}{credit:>6}" + "".join(f"{cell:>14}" for cell in cells))
    lines.append("")
    for model, record in summary["solver"].items():
        line = (
            f"{_TITLES[model]}: {record['solves']} solves, {record['mean_seconds']:.2f} s each;"
            f" {record['out_of_time']} ran out of time, {record['no_solution']} with no solution"
        )
        if record["worst_gap"] is not None:
            line += f"; gap {record['mean_gap']:.3f} PSF points, at worst {record['worst_gap']:.3f}"
        lines.append(line)
    return "\n".join(lines)


def _average(
    homes: Sequence[Sequence[Outcome]], forecast: str, share: float, model: str
) -> dict[str, float] | None:
    """Return None if any case is unsolved: an average of the easy ones would flatter the model."""
    scores = [
        [outcome.scores[forecast][model] for outcome in home if outcome.case.credit_share == share]
        for home in homes
    ]
    if any(None in home for home in scores):
        return None
    return protocol.average(filter(None, home) for home in scores).figures()


def _record(efforts: Sequence[Effort]) -> dict[str, float | None]:
    gaps = [effort.gap for effort in efforts if effort.gap is not None]
    return {
        "solves": len(efforts),
        "mean_seconds": fmean(effort.seconds for effort in efforts),
        "out_of_time": sum(effort.out_of_time for effort in efforts),
        "no_solution": len(efforts) - len(gaps),
        "mean_gap": fmean(gaps) if gaps else None,
        "worst_gap": max(gaps, default=None),
    }
