"""A model's estimates for one leg."""

from dataclasses import dataclass

import numpy as np

from processing._estimation.evaluation import inputs_of
from processing._estimation.learners import predict
from processing._estimation.ranges import outside
from processing._estimation.task import Example, Task
from processing._estimation.training import Model
from processing._recording import Floats


@dataclass(frozen=True, eq=False)
class Estimate:
    """`band` is half the width of the 95 % band. `numbers` holds (value, half width) of each number that is offered."""

    key: str
    curve: Floats
    band: Floats
    numbers: dict[str, tuple[float, float]]
    outside: list[str]
    experimental: bool


def estimate(task: Task, model: Model, example: Example) -> list[Estimate]:
    """Of the outputs that are not withheld, and whose inputs the example has."""
    estimates = []
    for output in task.outputs:
        stored, card = model.weights.get(output.key), model.card.get(output.key)
        if not stored or not card or not example.values.keys() >= set(card["uses"]):
            continue
        weights = {name: np.array(values) for name, values in stored["weights"].items()}
        curve = predict(weights, inputs_of(output, card["method"], card["uses"], example.values)[None])[0]
        band, read = np.array(stored["band"]), output.summaries(curve)
        numbers = {name: (read[name], half) for name, half in card["summary_bands"].items()}
        if len(curve) == 1:
            numbers[output.key] = (float(curve[0]), float(band[0]))
        estimates.append(Estimate(output.key, curve, band, numbers, outside(stored, example), output.experimental))
    return estimates
