"""A recording's page, in whichever state it is, and its files."""

from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from frontend.recordings.forms import AnswerForm, CorrectionForm
from frontend.recordings.results import results_of
from frontend.views import study_view
from studies.access import Access, Permission
from studies.exports.downloads import raw_file_download
from studies.models import Recording, Timepoint
from studies.models.recording import Status
from studies.schedule import visit_warnings
from studies.services.counting import may_count
from studies.services.review import NEEDS


def recording_of(access: Access, pk: int) -> Recording:
    return get_object_or_404(access.recordings().select_related("session__participant", "current"), pk=pk)


def recording_page(request: HttpRequest, access: Access, recording: Recording, **forms: Any) -> HttpResponse:
    """While a new analysis is under way, the old one's numbers are not shown."""
    visit = recording.session
    context = {
        "recording": recording,
        "visit": visit,
        "visit_warnings": visit_warnings(access.study, visit, list(visit.participant.sessions.all())),
        "editable": access.can(Permission.DATA_EDIT) and not access.study.is_locked,
        "files": recording.files.order_by("pk"),
        "corrections": recording.corrections.select_related("created_by").order_by("pk"),
        "counted": visit.recordings.filter(test=recording.test, counts=True).first(),
        "may_count": may_count(recording),
    }
    if recording.status == Status.NEEDS_INPUT:
        context["answer_form"] = AnswerForm(recording=recording)
    if recording.status == Status.DONE and recording.current:
        context |= results_of(request, access.study, recording.current)
        context |= {
            "correction_form": CorrectionForm(),
            "correction_needs": NEEDS,
            "history": recording.analyses.order_by("-pk").only("recording", "created_at", "method_version", "quality"),
            "has_pair": _has_pair(access, recording),
        }
    return render(request, "recordings/detail.html", context | forms)


def _has_pair(access: Access, recording: Recording) -> bool:
    visit, pair = recording.session, {Timepoint.PRE, Timepoint.POST}
    alike = access.counted_recordings().filter(
        session__participant=visit.participant_id, session__block=visit.block_id, session__condition=visit.condition
    )
    held = set(alike.filter(test=recording.test).values_list("session__timepoint", flat=True))
    return recording.counts and visit.timepoint in pair and pair <= held


@study_view(Permission.IDENTITY_VIEW)
def recording_detail(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording = recording_of(access, pk)
    if request.headers.get("HX-Request") and request.GET.get("while") == recording.status:
        return HttpResponse(status=204)
    return recording_page(request, access, recording)


@study_view(Permission.IDENTITY_VIEW)
def file_download(request: HttpRequest, access: Access, pk: int, file_pk: int) -> HttpResponseBase:
    return raw_file_download(by=access, file=get_object_or_404(recording_of(access, pk).files, pk=file_pk))
