"""The job that turns a recording's files into a stored analysis.

With `adopt` false in its payload it is a trial: it stores the analysis and leaves the recording as it is.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Any

import processing
from processing._analysis import analyze_trial
from processing._errors import InputError, NeedsInput
from processing._text import Text
from studies.engine_inputs import EngineInputs, engine_inputs
from studies.models import Analysis, Job, Origin, Recording, Stride, Trace, Walk
from studies.models.recording import Status
from studies.services.analyses import analysis_adopt
from studies.services.counting import session_recount
from studies.text import storable

TRACES = ("trunk_acc_vt", "trunk_acc_ap", "heading", "left_foot_pitch_rate", "right_foot_pitch_rate")


@dataclass(frozen=True)
class Analysed:
    """Plain data, ready to store: `fields` of the analysis, and the fields of each of its rows."""

    fields: dict[str, Any]
    walks: list[dict[str, Any]]
    strides: list[dict[str, Any]]
    traces: list[dict[str, Any]]


@dataclass(frozen=True)
class Refused:
    problem: dict[str, Any]
    questions: dict[str, Any] = field(default_factory=dict)


def prepare(job: Job) -> EngineInputs:
    recordings = Recording.objects.filter(jobs=job)
    if _adopts(job):
        recordings.filter(status=Status.QUEUED).update(status=Status.PROCESSING)
    return engine_inputs(recordings.select_related("study", "session__participant").get(), job.payload.get("settings"))


def compute(inputs: EngineInputs, report_progress: Callable[[float], object]) -> Analysed | Refused:
    try:
        recording = inputs.read()
        return _analysed(inputs, recording, analyze_trial(recording, inputs.trial, inputs.settings))
    except NeedsInput as error:
        return Refused(storable(error.text.to_dict()), storable(_questions(error)))
    except InputError as error:
        return Refused(storable(error.text.to_dict()))


def finish(job: Job, outcome: Analysed | Refused) -> None:
    if isinstance(outcome, Refused):
        job.problem = outcome.problem
        _refuse(job, outcome)
        return
    recording = Recording.objects.select_related("study").get(jobs=job)
    job.analysis = _store(recording, outcome)
    if _adopts(job):
        analysis_adopt(recording, job.analysis)


def fail(job: Job, text: Text) -> None:
    _refuse(job, Refused(text.to_dict()))


def _adopts(job: Job) -> bool:
    return bool(job.payload.get("adopt", True))


def _refuse(job: Job, refusal: Refused) -> None:
    if _adopts(job):
        recording = Recording.objects.get(jobs=job)
        recording.status = Status.NEEDS_INPUT if refusal.questions else Status.FAILED
        recording.problem, recording.questions = refusal.problem, refusal.questions
        recording.save()
        session_recount(recording.session_id)


def _questions(error: NeedsInput) -> dict[str, Any]:
    questions = [
        {
            "kind": question.kind,
            "subject": question.subject,
            "text": question.text.to_dict(),
            "suggestion": question.suggestion,
            "choices": [[value, label.to_dict()] for value, label in question.choices],
        }
        for question in error.questions
    ]
    return {"questions": questions, "preview": error.preview}


def _analysed(inputs: EngineInputs, recording: processing.Recording, result: processing.Result) -> Analysed:
    findings = [
        {"code": finding.code, "severity": finding.severity, "site": finding.site, "text": finding.text.to_dict()}
        for finding in result.findings
    ]
    fields = {
        "method_version": result.method_version,
        "settings": asdict(result.settings),
        "inputs": inputs.to_stored(),
        "sources": result.sources,
        "quality": result.quality,
        "findings": storable(findings),
        "file_facts": storable(_file_facts(recording)),
        "events": {
            name: [vars(event) for event in getattr(result, name)]
            for name in ("initial_contacts", "final_contacts", "turns")
        },
        "parameters": result.parameters,
        "missing": {key: reason.to_dict() for key, reason in result.missing.items()},
        "curves": {key: vars(curve) for key, curve in result.curves.items()},
    }
    walks = [_span(number, walk) | {"excluded": walk.excluded} for number, walk in enumerate(result.walks, 1)]
    strides = [
        _span(number, stride)
        | {"side": stride.side or "", "steady": stride.steady, "walk": None if stride.walk is None else stride.walk + 1}
        for number, stride in enumerate(result.strides, 1)
    ]
    traces = [
        {"key": key, "rate_hz": recording.rate_hz, "samples": result.signals[key].astype("<f4").tobytes()}
        for key in TRACES
        if key in result.signals
    ]
    return Analysed(fields, walks, strides, traces)


def _span(number: int, part: Any) -> dict[str, Any]:
    return {"number": number, "start_s": part.start, "end_s": part.end, "parameters": part.parameters}


def _file_facts(recording: processing.Recording) -> dict[str, Any]:
    return {
        "format": recording.format,
        "rate_hz": recording.rate_hz,
        "duration_s": recording.duration_s,
        "started_at": recording.started_at.isoformat()[:19] if recording.started_at else "",
        "sensors": [{"label": sensor.label, "site": sensor.site} for sensor in recording.sensors],
    }


def _store(recording: Recording, outcome: Analysed) -> Analysis:
    marked = any(finding["code"] == "simulated" for finding in outcome.fields["findings"])
    analysis = Analysis.objects.create(
        study=recording.study,
        recording=recording,
        origin=Origin.MEASURED,
        is_simulated=marked or recording.study.is_simulated,
        input_sha256=recording.sha256,
        **outcome.fields,
    )
    Walk.objects.bulk_create(Walk(analysis=analysis, **walk) for walk in outcome.walks)
    Stride.objects.bulk_create((Stride(analysis=analysis, **stride) for stride in outcome.strides), batch_size=500)
    Trace.objects.bulk_create(Trace(analysis=analysis, **trace) for trace in outcome.traces)
    return analysis
