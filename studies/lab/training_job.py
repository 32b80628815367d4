"""The job that trains one version of a model."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from processing._errors import InputError
from processing._estimation.ranges import AGE
from processing._estimation.task import Example
from processing._estimation.training import train
from processing._text import Text
from studies.lab.examples import TASKS, training_examples
from studies.models import Job
from studies.models.lab import TrainedModel


@dataclass(frozen=True)
class Inputs:
    kind: str
    examples: list[Example]


def prepare(job: Job) -> Inputs:
    kind = TrainedModel.objects.get(job=job).kind
    return Inputs(kind, list(training_examples(job.study, kind)))


def compute(inputs: Inputs, report_progress: Callable[[float], object]) -> dict[str, Any] | Text:
    """The fields of the model, or why there is none."""
    try:
        model = train(TASKS[inputs.kind], inputs.examples, report_progress)
    except InputError as error:
        return error.text
    children = sorted({int(example.person) for example in inputs.examples})
    return {
        "card": model.card,
        "weights": model.weights,
        "children": children,
        "population": _population(inputs.examples),
    }


def finish(job: Job, outcome: dict[str, Any] | Text) -> None:
    """An erasure waits for this transaction, so a child who is still here now will be found in the model by it."""
    if isinstance(outcome, Text):
        job.problem = outcome.to_dict()
    elif job.study.participants.filter(pk__in=outcome["children"], withdrawn_on=None).count() < len(
        outcome["children"]
    ):
        job.problem = Text("A child left the study while the model was being trained. Train it again.").to_dict()
    else:
        TrainedModel.objects.filter(job=job).update(trained=True, **outcome)


def fail(job: Job, text: Text) -> None:
    """The job's own problem says all there is to say."""


def _population(examples: Sequence[Example]) -> dict[str, Any]:
    cohorts = {example.person: example.traits["cohort"] for example in examples}
    numbers = {name: [float(own.values[name][0]) for own in examples if name in own.values] for name in (AGE, "speed")}
    return {
        "cohorts": dict(Counter(cohorts.values())),
        "legs": len(examples),
        "ranges": {name: [min(values), max(values)] for name, values in numbers.items() if values},
        "angles": sorted({example.traits.get("angles", "").partition(":")[0] for example in examples} - {""}),
    }
