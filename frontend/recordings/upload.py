"""Uploading one recording. `upload.js` sends the form with a progress bar, and gets JSON back."""

from collections.abc import Callable
from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from frontend.recordings.forms import UploadForm, VisitUploadForm
from frontend.views import FORM, POST, posted, study_url, study_view, submitted
from studies.access import Access, Permission
from studies.errors import DuplicateRecording
from studies.models import Recording
from studies.services.recordings import recording_upload, recording_upload_for_child


@study_view(Permission.DATA_EDIT, FORM)
def upload(request: HttpRequest, access: Access) -> HttpResponseBase:
    def store(data: dict[str, Any]) -> Recording:
        files, height_m = data.pop("file"), data.pop("height_m")
        measures = {} if height_m is None else {"height_m": height_m}
        return recording_upload_for_child(by=access, files=files, measures=measures, **data)

    initial = {"participant": request.GET.get("child"), "date": timezone.localdate()}
    form = UploadForm(posted(request), request.FILES or None, access=access, initial=initial)
    return _respond(request, access, form, store)


@study_view(Permission.DATA_EDIT, POST)
def upload_to_visit(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    visit = get_object_or_404(access.sessions(), pk=pk)

    def store(data: dict[str, Any]) -> Recording:
        return recording_upload(by=access, session=visit, files=data["file"], test=data["test"])

    return _respond(request, access, VisitUploadForm(request.POST, request.FILES), store)


def _respond(
    request: HttpRequest, access: Access, form: BaseForm, store: Callable[[dict[str, Any]], Recording]
) -> HttpResponseBase:
    known_url = None

    def store_or_point(data: dict[str, Any]) -> str:
        nonlocal known_url
        try:
            return study_url(access, "recordings:detail", store(data).pk)
        except DuplicateRecording as duplicate:
            known_url = study_url(access, "recordings:detail", duplicate.recording_pk)
            raise

    url = submitted(form, store_or_point)
    if form.is_bound and request.headers.get("X-Requested-With"):
        problems = [str(problem) for problems in form.errors.values() for problem in problems]
        return JsonResponse({"url": url or known_url, "problems": problems}, status=202 if url else 400)
    if url:
        return redirect(url)
    context = {"form": form, "action": request.path, "has_children": access.participants().exists()}
    return render(request, "recordings/upload.html", context)
