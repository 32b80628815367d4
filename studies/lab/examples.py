"""Stored results as the examples that models learn from and are applied to."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from django.db.models import Q, QuerySet

from processing._estimation.examples import leg_values
from processing._estimation.ranges import AGE
from processing._estimation.task import Example, Task
from processing._moments.task import MOMENTS
from processing._propulsion.task import FORCES
from processing._sites import SIDES, Side
from studies.lab.pairings import pairings_of
from studies.models import Analysis, Quality, Recording, Study
from studies.models.lab import ModelKind
from studies.models.recording import Review, Status

TASKS: dict[str, Task] = {
    ModelKind.MOMENTS_OPTICAL: MOMENTS,
    ModelKind.MOMENTS_SENSORS: MOMENTS,
    ModelKind.FORCES_SENSORS: FORCES,
}
HAS_LEGS = Q(current__sources__has_key="leg_angles") | Q(
    current__parameters__has_any_keys=[f"{side}_contact_time" for side in SIDES]
)
"""Recordings that a model could be applied to."""


def is_optical(analysis: Analysis) -> bool:
    return analysis.sources.get("leg_angles") == "optical"


def example_of(recording: Recording, analysis: Analysis, side: Side, task: Task) -> Example:
    session = recording.session
    facts = {AGE: session.age_years, "height": session.height_m}
    values = leg_values(analysis.curves, analysis.parameters, side)
    values |= {name: np.array([value]) for name, value in facts.items() if value is not None}
    traits = {"cohort": session.participant.cohort, "condition": session.condition, "method": analysis.method_version}
    if task is MOMENTS:
        traits["angles"] = analysis.sources.get("leg_angles", "")
    return Example(str(session.participant_id), values, traits)


def training_examples(study: Study, kind: str) -> Iterator[Example]:
    """Each leg of each test that has both inputs and measurements: in one recording, or in a pair that was aligned."""
    task = TASKS[kind]
    targets = {output.key for output in task.outputs}
    references = dict(pairings_of(study.pk).filter(report__isnull=False).values_list("recording", "reference"))
    recordings = _sound(study).filter(HAS_LEGS).select_related("current", "session__participant").order_by("pk")
    measured = _sound(study).select_related("current").in_bulk(references.values())
    for recording in recordings.defer("current__events").iterator(100):
        analysis = recording.current
        if analysis is None or is_optical(analysis) != (kind == ModelKind.MOMENTS_OPTICAL):
            continue
        reference = measured.get(references.get(recording.pk), recording).current or analysis
        for side in SIDES:
            example = example_of(recording, analysis, side, task)
            values = leg_values(reference.curves, reference.parameters, side)
            example = replace(
                example, values={**example.values, **{key: values[key] for key in targets & values.keys()}}
            )
            if any(example.values.keys() >= {output.key, *output.needs} for output in task.outputs):
                yield example


def _sound(study: Study) -> QuerySet[Recording]:
    """Repeated tests teach too, so they need not be the ones that count. Simulated ones never mix with real ones."""
    recordings = Recording.objects.filter(
        ~Q(current__quality=Quality.REPEAT) | Q(review=Review.ACCEPTED),
        study=study,
        current__is_simulated=study.is_simulated,
        session__participant__withdrawn_on=None,
    )
    return recordings.exclude(review=Review.REJECTED).exclude(status__in=[Status.FAILED, Status.NEEDS_INPUT])
