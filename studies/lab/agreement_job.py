"""The job that compares a recording with its optical reference. The angles' series are not stored, so both are read."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from processing._agreement.report import agreement_report
from processing._analysis import analyze_trial
from processing._errors import InputError
from processing._text import Text
from studies.engine_inputs import EngineInputs, engine_inputs
from studies.models import Job
from studies.models.lab import Pairing
from studies.text import storable


@dataclass(frozen=True)
class Inputs:
    sensors: EngineInputs
    optical: EngineInputs
    lag_s: float | None
    analysis_pk: int | None


def prepare(job: Job) -> Inputs:
    pairing = Pairing.objects.get(recording=job.recording_id)
    analysis = pairing.recording.current
    sensors = engine_inputs(pairing.recording, analysis.settings if analysis else None)
    return Inputs(sensors, engine_inputs(pairing.reference), pairing.lag_s, pairing.recording.current_id)


def compute(inputs: Inputs, report_progress: Callable[[float], object]) -> dict[str, Any]:
    """The fields of the pairing."""
    try:
        lab = inputs.optical.read().lab
        if lab is None:
            raise InputError(Text("This file holds sensors' signals. Attach the C3D file or the table of angles."))
        recording = inputs.sensors.read()
        result = analyze_trial(recording, inputs.sensors.trial, inputs.sensors.settings)
        report = agreement_report(result, recording.rate_hz, lab.passes, inputs.lag_s)
    except InputError as error:
        return {"problem": storable(error.text.to_dict())}
    return {"report": report, "analysis_id": inputs.analysis_pk}


def finish(job: Job, outcome: dict[str, Any]) -> None:
    job.problem = outcome.get("problem")
    Pairing.objects.filter(recording=job.recording_id).update(**outcome)


def fail(job: Job, text: Text) -> None:
    finish(job, {"problem": text.to_dict()})
