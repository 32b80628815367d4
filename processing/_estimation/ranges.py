"""What a model has seen, and where a new example lies outside that."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from processing._estimation.task import Example
from processing._recording import Floats

AGE = "age_years"
_CURVE_MARGIN = 0.1
"""Of the whole range of an input curve, because a few people never span all that is typical."""


def training_ranges(examples: Sequence[Example], uses: Sequence[str]) -> dict[str, Any]:
    ranges = {}
    for name in (*uses, AGE):
        if marks := [_landmarks(example.values[name]) for example in examples if name in example.values]:
            is_curve = len(marks[0]) > 1
            margin = _CURVE_MARGIN * np.ptp(marks) * is_curve
            ranges[name] = [(np.min(marks, axis=0) - margin).tolist(), (np.max(marks, axis=0) + margin).tolist()]
    names = {name for example in examples for name in example.traits}
    traits = {name: sorted({own.traits[name] for own in examples if name in own.traits}) for name in names}
    return {"ranges": ranges, "traits": traits}


def outside(seen: Mapping[str, Any], example: Example) -> list[str]:
    """The names of the inputs and traits that lie outside the training data."""
    names = []
    for name, (low, high) in seen["ranges"].items():
        if name in example.values and ((marks := _landmarks(example.values[name])) != marks.clip(low, high)).any():
            names.append(name)
    return names + [name for name, word in example.traits.items() if word not in seen["traits"].get(name, [word])]


def _landmarks(values: Floats) -> Floats:
    return values if len(values) == 1 else np.array([values.min(), values.mean(), values.max()])
