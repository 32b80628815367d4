"""Trained models' estimates. They are worked out when asked for, and never stored beside measurements."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from processing._estimation.estimating import Estimate, estimate
from processing._estimation.training import Model
from processing._sites import SIDES, Side
from studies.access import Access
from studies.lab.examples import HAS_LEGS, TASKS, example_of, is_optical
from studies.lab.training import models_in_use
from studies.models import Origin, Recording
from studies.models.lab import ModelKind, TrainedModel


@dataclass(frozen=True)
class LegEstimate:
    """`seen` says that the model learnt from this child, so that it does better here than its band says of others."""

    recording: Recording
    side: Side
    model: TrainedModel
    estimate: Estimate
    seen: bool


def estimates_of(recording: Recording, models: Sequence[TrainedModel]) -> list[LegEstimate]:
    """Of what the recording did not measure. A model of the same source of angles goes before the other's."""
    analysis = recording.current
    if analysis is None:
        return []
    by_kind: dict[str, TrainedModel] = {model.kind: model for model in models}
    moments = [ModelKind.MOMENTS_OPTICAL, ModelKind.MOMENTS_SENSORS][:: 1 if is_optical(analysis) else -1]
    chosen = (by_kind.get(moments[0]) or by_kind.get(moments[1]), by_kind.get(ModelKind.FORCES_SENSORS))
    found = []
    for model in filter(None, chosen):
        task, seen = TASKS[model.kind], recording.session.participant_id in model.children
        for side in SIDES:
            example = example_of(recording, analysis, side, task)
            own = estimate(task, Model(model.card, model.weights), example)
            found += [LegEstimate(recording, side, model, one, seen) for one in own if one.key not in example.values]
    return found


def counted_estimates(access: Access, children: Iterable[int] | None = None) -> Iterator[LegEstimate]:
    """For the recordings that stand for their visits, by child and in the order of the visits."""
    if not (models := list(models_in_use(access.study))):
        return
    recordings = (
        access.counted_recordings().filter(HAS_LEGS).select_related("current", "session__participant", "session__block")
    )
    if children is not None:
        recordings = recordings.filter(session__participant__in=children)
    for recording in recordings.order_by("session__participant", "session__date", "pk").iterator(100):
        yield from estimates_of(recording, models)


def estimate_rows(access: Access) -> Iterator[dict[str, Any]]:
    """One row for each estimated number, and for each point of a curve. Nothing in them identifies a child."""
    for found in counted_estimates(access):
        session, own = found.recording.session, found.estimate
        shared = {
            "participant": session.participant.code,
            "cohort": session.participant.cohort,
            "block": session.block.number if session.block else None,
            "timepoint": session.timepoint,
            "condition": session.condition,
            "session": session.pk,
            "recording": found.recording.pk,
            "origin": Origin.ESTIMATED.value,
            "model": found.model.kind,
            "model_version": found.model.number,
            "experimental": own.experimental,
            "outside_training": " ".join(own.outside),
            "in_training": found.seen,
        }
        values: list[tuple[str, int | None, float, float]] = [(key, None, *pair) for key, pair in own.numbers.items()]
        if len(own.curve) > 1:
            values += [
                (own.key, point, *pair)
                for point, pair in enumerate(zip(own.curve.tolist(), own.band.tolist(), strict=True))
            ]
        for key, percent, value, half in values:
            yield shared | {
                "key": f"{found.side}_{key}",
                "percent": percent,
                "value": value,
                "low": value - half,
                "high": value + half,
            }
