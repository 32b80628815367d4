"""Trains a task's outputs and writes their card. A model is plain data: it can be stored as JSON and runs no code."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats
from scipy.ndimage import gaussian_filter1d

from processing._errors import InputError
from processing._estimation.evaluation import Sample
from processing._estimation.ranges import training_ranges
from processing._estimation.task import Example, Task
from processing._recording import Floats
from processing._text import Text

FEWEST_PEOPLE = 3
ENOUGH_PEOPLE = 20
_CLEARLY_BETTER = 0.95
_CHANCE = 0.1
_BAND_SMOOTHING_POINTS = 2.0


@dataclass(frozen=True)
class Model:
    """Both parts are keyed by output. `weights` lacks the outputs that are withheld, so they cannot be estimated."""

    card: dict[str, Any]
    weights: dict[str, Any]


def train(task: Task, examples: Sequence[Example], report_progress: Callable[[float], object] = float) -> Model:
    samples = [
        sample for output in task.outputs if len(set((sample := Sample.of(output, examples)).people)) >= FEWEST_PEOPLE
    ]
    if not samples:
        raise InputError(Text("A model needs paired data of at least {count} children.", count=FEWEST_PEOPLE))
    model = Model({}, {})
    for done, sample in enumerate(samples, 1):
        estimates = {method: sample.left_out(method) for method in sample.methods}
        card = model.card[sample.output.key] = _card(sample, estimates)
        if method := card["method"]:
            model.weights[sample.output.key] = {
                "weights": {name: array.tolist() for name, array in sample.fit(method).items()},
                "band": _band(sample, estimates[method] - sample.targets).tolist(),
                **training_ranges(sample.examples, card["uses"]),
            }
        report_progress(done / len(samples))
    return model


def beats(errors: Floats, baseline: Floats) -> bool:
    """Given each person's error: by 5 % on average, and steadily enough across people for a one-sided paired t-test.

    Among eight people, an input that has nothing to do with the output gains those 5 % one time in five.
    """
    gains = baseline - errors
    chance = stats.t.ppf(1 - _CHANCE, len(gains) - 1) * gains.std(ddof=1) / np.sqrt(len(gains))
    return bool(errors.mean() < _CLEARLY_BETTER * baseline.mean() and gains.mean() > chance)


def _card(sample: Sample, estimates: dict[str, Floats]) -> dict[str, Any]:
    """The network is chosen only if it clearly beats the ridge regression too."""
    rmse = {method: sample.per_person(_rms(own - sample.targets)) for method, own in estimates.items()}
    chosen = "mean"
    for method in sample.methods[1:]:
        if beats(rmse[method], rmse["mean"]) and beats(rmse[method], rmse[chosen]):
            chosen = method
    misses = {method: _summaries(sample, own) for method, own in estimates.items()}
    errors = {
        method: {
            "rmse": rmse[method].tolist(),
            "nrmse_pct": _nrmse_pct(sample, own),
            "summaries": {name: sample.per_person(np.abs(miss)).tolist() for name, miss in misses[method].items()},
        }
        for method, own in estimates.items()
    }
    return {
        "people": np.unique(sample.people).tolist(),
        "examples": len(sample.examples),
        "uses": sample.uses(chosen),
        "errors": errors,
        "method": None if chosen == "mean" else chosen,
        "summary_bands": {
            name: float(_band(sample, miss[:, None])[0])
            for name, miss in misses[chosen].items()
            if beats(*(np.array(errors[method]["summaries"][name]) for method in (chosen, "mean")))
        },
    }


def _summaries(sample: Sample, estimates: Floats) -> dict[str, Floats]:
    """By how much each number that is read off the curve misses the measured one."""
    read = sample.output.summaries
    rows = [(read(own), read(target)) for own, target in zip(estimates, sample.targets, strict=True)]
    return {name: np.array([own[name] - target[name] for own, target in rows]) for name in rows[0][0]}


def _nrmse_pct(sample: Sample, estimates: Floats) -> list[float] | None:
    """Of the measured curve's range. A single number has none."""
    ranges = np.ptp(sample.targets, axis=1)
    return sample.per_person(100 * _rms(estimates - sample.targets) / ranges).tolist() if ranges.all() else None


def _band(sample: Sample, residuals: Floats) -> Floats:
    """Half the width within which 95 % of a new person's errors should lie, at each point."""
    squares = sample.per_person(residuals**2)
    spread = np.sqrt(gaussian_filter1d(squares.mean(axis=0), _BAND_SMOOTHING_POINTS))
    return stats.t.ppf(0.975, len(squares) - 1) * spread


def _rms(curves: Floats) -> Floats:
    return np.sqrt((curves**2).mean(axis=1))
