"""One evaluation for every learner: a person is left out whole, with all their visits and both legs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from processing._estimation import learners
from processing._estimation.task import Example, Output, Values
from processing._recording import Floats

MOST_FOLDS = 30


def inputs_of(output: Output, method: str, uses: Sequence[str], values: Values) -> Floats:
    """(points, features) of one example, from the inputs that the model uses and no others."""
    if method == "network":
        return np.column_stack([values[name] for name in uses])
    return output.features({name: values[name] for name in uses})


@dataclass(frozen=True, eq=False)
class Sample:
    """The examples that have an output's target and its needed inputs."""

    output: Output
    examples: Sequence[Example]

    @classmethod
    def of(cls, output: Output, examples: Sequence[Example]) -> "Sample":
        return cls(output, [own for own in examples if own.values.keys() >= {output.key, *output.needs}])

    @cached_property
    def people(self) -> NDArray[np.str_]:
        return np.array([example.person for example in self.examples], dtype=str)

    @cached_property
    def targets(self) -> Floats:
        return np.array([example.values[self.output.key] for example in self.examples])

    def uses(self, method: str) -> list[str]:
        names = self.output.frames if method == "network" else dict.fromkeys((*self.output.needs, *self.output.wants))
        return [name for name in names if all(name in example.values for example in self.examples)]

    @property
    def methods(self) -> tuple[str, ...]:
        return ("mean", "ridge", "network") if self.output.frames else ("mean", "ridge")

    def fit(self, method: str) -> learners.Weights:
        return self._fit(method, self._inputs(method), np.ones(len(self.examples), dtype=bool))

    def left_out(self, method: str) -> Floats:
        """Each example as estimated by a model that never saw its person. In a large study, groups take turns."""
        inputs, estimates = self._inputs(method), np.empty_like(self.targets)
        fold = np.unique(self.people, return_inverse=True)[1] % MOST_FOLDS
        for number in np.unique(fold):
            estimates[fold == number] = learners.predict(
                self._fit(method, inputs, fold != number), inputs[fold == number]
            )
        return estimates

    def per_person(self, values: Floats) -> Floats:
        """The mean of each person's examples, in the order of their sorted names."""
        return np.array([values[self.people == person].mean(axis=0) for person in np.unique(self.people)])

    def _inputs(self, method: str) -> Floats:
        uses = self.uses(method)
        return np.array([inputs_of(self.output, method, uses, example.values) for example in self.examples])

    def _fit(self, method: str, inputs: Floats, chosen: NDArray[np.bool_]) -> learners.Weights:
        if method == "network":
            return learners.fit_network(inputs[chosen], self.targets[chosen], self.people[chosen])
        if method == "ridge":
            return learners.fit_ridge(inputs[chosen], self.targets[chosen], self.output.penalty)
        return learners.fit_mean(self.targets[chosen])
