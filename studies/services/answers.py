"""What users tell the reader about a file that does not explain itself. The study remembers it for the next file."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from studies.access import Access
from studies.errors import Conflict
from studies.models import Recording, Study
from studies.models.recording import Status
from studies.services.analyses import analysis_request, uploaded_required
from studies.services.writing import row_lock, writing

RATE_LIMITS_HZ = (10, 5000)
_BY_SUBJECT = ("placement", "columns")


def answers_remembered(study: Study) -> dict[str, Any]:
    """For another file than the one it was given for, a rate is only an assumption, and is shown as one."""
    return {"assumed_rate_hz" if kind == "rate_hz" else kind: answer for kind, answer in study.reader_answers.items()}


def recording_answer(*, by: Access, recording: Recording, answers: Mapping[str, Any]) -> Recording:
    """`answers` has `rate_hz`, `placement` and `columns`. Other files that wait with the same questions go on too."""
    with writing(by):
        study, recording = row_lock(by, by.study), row_lock(by, recording)
        if recording.status != Status.NEEDS_INPUT:
            raise Conflict(_("This recording is not waiting for an answer."))
        asked = _asked(recording)
        answers = _checked(recording.questions["questions"], answers)
        study.reader_answers = _merged(study.reader_answers, answers)
        study.save(update_fields=["reader_answers"])
        _read_again(by, recording, _merged(recording.reader_answers, answers))
        for other in by.recordings().filter(status=Status.NEEDS_INPUT).order_by("session", "pk"):
            other = row_lock(by, other)
            if other.status == Status.NEEDS_INPUT and _asked(other) <= asked:
                _read_again(by, other, _merged(answers_remembered(study), other.reader_answers))
        return recording


def recording_answers_forget(*, by: Access, recording: Recording) -> Recording:
    """For a wrong answer: this recording asks again, and so does the study's next file."""
    with writing(by):
        study, recording = row_lock(by, by.study), row_lock(by, recording)
        uploaded_required(recording)
        study.reader_answers = {}
        study.save(update_fields=["reader_answers"])
        _read_again(by, recording, {})
        return recording


def _read_again(by: Access, recording: Recording, answers: dict[str, Any]) -> None:
    recording.reader_answers = answers
    recording.save(update_fields=["reader_answers"])
    analysis_request(by=by, recording=recording)


def _asked(recording: Recording) -> set[tuple[str, str]]:
    return {
        (question["kind"], question["subject"] if question["kind"] in _BY_SUBJECT else "")
        for question in recording.questions["questions"]
    }


def _checked(questions: list[dict[str, Any]], answers: Mapping[str, Any]) -> dict[str, Any]:
    """Only what was asked, and all of that."""
    checked: dict[str, Any] = {}
    for question in questions:
        kind, subject = question["kind"], question["subject"]
        if kind == "rate_hz":
            rate_hz = answers.get(kind)
            if not isinstance(rate_hz, int | float) or not RATE_LIMITS_HZ[0] <= rate_hz <= RATE_LIMITS_HZ[1]:
                raise ValidationError({kind: _("The sampling rate must be between 10 and 5000 Hz.")})
            checked[kind] = rate_hz
        else:
            answer = answers.get(kind, {}).get(subject)
            if answer not in [value for value, _label in question["choices"]]:
                raise ValidationError({kind: _("Choose one of the answers for %(name)s.") % {"name": subject}})
            checked.setdefault(kind, {})[subject] = answer
    return checked


def _merged(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    merged = {**old, **new}
    return merged | {kind: {**old.get(kind, {}), **new.get(kind, {})} for kind in _BY_SUBJECT if kind in merged}
