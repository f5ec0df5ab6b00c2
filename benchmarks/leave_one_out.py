"""Check that `balanced` is not fitted to one home: choose its margin on the others."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from unittest.mock import patch

from custom_components.prepaid_energy.engine.plan import margins

from .evaluation import Policy, decide, score_homes
from .protocol import Case, Score, average, score
from .simulator import Conditions

# The two constants that trade use of appliances against cut-offs.
CANDIDATES = tuple(product((3.5, 4.5, 5.5), (2.0, 2.5, 3.0)))
_MOST_CUT_OFF = 1.0


def leave_one_out(
    homes: Sequence[Sequence[Case]], conditions: Conditions, jobs: int
) -> dict[str, dict[str, Score]]:
    """Return every candidate's score on all homes, and each home's when the others choose."""
    scores = score_homes(partial(_score_candidates, conditions), homes, jobs, "Leave one out")
    names = [f"full {full:g}, stake {stake:g}" for full, stake in CANDIDATES]
    held_out = {}
    for index, home in enumerate(homes):
        best = choose([by_home[:index] + by_home[index + 1 :] for by_home in scores])
        held_out[f"{index + 1} {home[0].household}: {names[best]}"] = average([scores[best][index]])
    held_out["mean"] = average([one] for one in held_out.values())
    return {"all_homes": dict(zip(names, map(average, scores), strict=True)), "left_out": held_out}


def choose(scores: Sequence[Sequence[Sequence[Score]]]) -> int:
    """Return the candidate that serves most, among those that are seldom or least cut off."""
    merit = [(-max(mean.cut_off, _MOST_CUT_OFF), mean.psf) for mean in map(average, scores)]
    return merit.index(max(merit))


def _score_candidates(conditions: Conditions, case: Case) -> list[Score]:
    scores = []
    for full, stake in CANDIDATES:
        with patch.multiple(margins, FULL_DEVIATIONS=full, DEVIATIONS_PER_STAKE=stake):
            scores.append(score(case, decide(Policy.BALANCED, case, conditions)))
    return scores
