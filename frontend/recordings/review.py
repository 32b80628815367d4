"""What a clinician can do to a recording."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from frontend.recordings.detail import recording_of, recording_page
from frontend.recordings.forms import AnswerForm, CorrectionForm, MoveForm, PlacementForm, ReviewForm
from frontend.views import FORM, POST, form_page, posted, study_url, study_view, submitted
from studies.access import Access, Permission
from studies.models.recording import CorrectionKind
from studies.services.analyses import recording_reprocess
from studies.services.answers import recording_answer, recording_answers_forget
from studies.services.recordings import recording_move
from studies.services.review import correction_add, correction_undo, recording_choose, recording_review


def _back(access: Access, pk: int) -> HttpResponseBase:
    return redirect(study_url(access, "recordings:detail", pk))


@study_view(Permission.DATA_EDIT, POST)
def answer(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording = recording_of(access, pk)
    form = AnswerForm(request.POST, recording=recording)
    if submitted(form, lambda _data: recording_answer(by=access, recording=recording, answers=form.answers())):
        return _back(access, pk)
    return recording_page(request, access, recording, answer_form=form, refused=form)


@study_view(Permission.DATA_EDIT, POST)
def ask_again(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording_answers_forget(by=access, recording=recording_of(access, pk))
    return _back(access, pk)


@study_view(Permission.DATA_EDIT, POST)
def review(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording, form = recording_of(access, pk), ReviewForm(request.POST)
    if submitted(form, lambda data: recording_review(by=access, recording=recording, **data)):
        messages.success(request, _("Your review is saved."))
        return _back(access, pk)
    return recording_page(request, access, recording, refused=form)


@study_view(Permission.DATA_EDIT, POST)
def choose(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording_choose(by=access, recording=recording_of(access, pk))
    messages.success(request, _("This recording now counts for the visit."))
    return _back(access, pk)


@study_view(Permission.DATA_EDIT, POST)
def correct(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording, form = recording_of(access, pk), CorrectionForm(request.POST)

    def add(data: dict[str, Any]) -> object:
        return correction_add(by=access, recording=recording, kind=data["kind"], change=data, reason=data["reason"])

    if submitted(form, add):
        return _back(access, pk)
    return recording_page(request, access, recording, correction_form=form, refused=form)


@study_view(Permission.DATA_EDIT, POST)
def undo(request: HttpRequest, access: Access, pk: int, correction_pk: int) -> HttpResponseBase:
    correction_undo(by=access, correction=get_object_or_404(recording_of(access, pk).corrections, pk=correction_pk))
    return _back(access, pk)


@study_view(Permission.DATA_EDIT, POST)
def reprocess(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording_reprocess(by=access, recording=recording_of(access, pk))
    return _back(access, pk)


@study_view(Permission.DATA_EDIT, FORM)
def placement(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording, back = recording_of(access, pk), study_url(access, "recordings:detail", pk)
    if recording.current is None:
        raise Http404
    form = PlacementForm(posted(request), analysis=recording.current)

    def add(data: dict[str, Any]) -> str:
        change = form.placement()
        correction_add(
            by=access, recording=recording, kind=CorrectionKind.PLACEMENT, change=change, reason=data["reason"]
        )
        return back

    intro = _("Say where each sensor was really worn. The recording is then analysed again.")
    return form_page(
        request, form, add, title=_("Correct the sensors' places"), intro=intro, submit=_("Save"), back=back
    )


@study_view(Permission.DATA_EDIT, FORM)
def move(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording, back = recording_of(access, pk), study_url(access, "recordings:detail", pk)

    def refile(data: dict[str, Any]) -> str:
        recording_move(by=access, recording=recording, **data)
        messages.success(request, _("The recording is now filed under %(visit)s.") % {"visit": data["session"]})
        return back

    form = MoveForm(posted(request), access=access, recording=recording)
    intro = _("It is filed under %(visit)s. If the right visit is not listed, add it on the child's page first.")
    words = {"title": _("Move the recording"), "intro": intro % {"visit": recording.session}, "submit": _("Move")}
    return form_page(request, form, refile, back=back, **words)
