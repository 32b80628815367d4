"""Which of the braking and propulsion metrics go with the six-minute distance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from processing._recording import Floats

FEWEST_PEOPLE = 6
PEOPLE_PER_CANDIDATE = 10
_ENTRY_P = 0.05
_SPARE_PEOPLE = 3


@dataclass(frozen=True)
class Regression:
    """`slopes` are in the order of entry. `mean_rmse` is the left-out error of always guessing the others' mean."""

    intercept: float
    slopes: dict[str, float]
    r2: float
    adjusted_r2: float
    fitted_rmse: float
    left_out_rmse: float
    mean_rmse: float
    left_out: list[float]
    few_people: bool


def regress(outcome: Floats, candidates: Mapping[str, Floats], forced: Sequence[str] = ()) -> Regression | None:
    """Forward selection with entry at p < 0.05, one row per person. None with too few people or no variation.

    The source judges its fit on the people it was fitted to. Here each person is also predicted from the others, with
    the selection made again without them, because choosing among many candidates flatters a fit most.
    """
    people, names = len(outcome), list(candidates)
    if people < FEWEST_PEOPLE or not np.ptp(outcome):
        return None
    table = np.column_stack([np.ones(people), *candidates.values()])
    start = [0, *(1 + names.index(name) for name in forced)]
    chosen = _select(table, outcome, start)
    weights, residual = _fit(table[:, chosen], outcome)
    left_out = np.empty(people)
    for person in range(people):
        others = np.arange(people) != person
        own = _select(table[others], outcome[others], start)
        left_out[person] = table[person, own] @ _fit(table[others][:, own], outcome[others])[0]
    r2 = 1 - residual / (people * outcome.var())
    return Regression(
        intercept=float(weights[0]),
        slopes={names[column - 1]: float(weight) for column, weight in zip(chosen[1:], weights[1:], strict=True)},
        r2=float(r2),
        adjusted_r2=float(1 - (1 - r2) * (people - 1) / (people - len(chosen))),
        fitted_rmse=float(np.sqrt(residual / people)),
        left_out_rmse=float(np.sqrt(np.mean((left_out - outcome) ** 2))),
        mean_rmse=float(outcome.std() * people / (people - 1)),
        left_out=left_out.tolist(),
        few_people=people < PEOPLE_PER_CANDIDATE * len(names),
    )


def _select(table: Floats, outcome: Floats, start: list[int]) -> list[int]:
    chosen = list(start)
    while (spare := len(outcome) - len(chosen) - 1) >= _SPARE_PEOPLE and len(chosen) < table.shape[1]:
        before = _fit(table[:, chosen], outcome)[1]
        rest = (column for column in range(table.shape[1]) if column not in chosen)
        after, best = min((_fit(table[:, [*chosen, column]], outcome)[1], column) for column in rest)
        if (
            before < 1e-12 * outcome.var()
            or stats.f.sf((before - after) * spare / max(after, 1e-300), 1, spare) >= _ENTRY_P
        ):
            break
        chosen.append(best)
    return chosen


def _fit(table: Floats, outcome: Floats) -> tuple[Floats, float]:
    weights = np.linalg.lstsq(table, outcome)[0].astype(float)
    return weights, float(((table @ weights - outcome) ** 2).sum())
