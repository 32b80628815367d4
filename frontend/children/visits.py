"""Visits, which the data model calls sessions."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _

from frontend.children.forms import VisitForm
from frontend.recordings.forms import VisitUploadForm
from frontend.recordings.listing import for_listing
from frontend.views import FORM, form_page, posted, removal_page, study_url, study_view
from studies.access import Access, Permission
from studies.schedule import timepoint_next, visit_warnings
from studies.services.sessions import session_create, session_delete, session_update


@study_view(Permission.IDENTITY_VIEW)
def visit_detail(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    visit = get_object_or_404(access.sessions().select_related("participant", "block"), pk=pk)
    context = {
        "visit": visit,
        "child": visit.participant,
        "scores": sorted(visit.scores.items()),
        "warnings": visit_warnings(access.study, visit, list(visit.participant.sessions.all())),
        "recordings": for_listing(visit.recordings.order_by("pk")),
        "form": VisitUploadForm(),
    }
    return render(request, "children/visit.html", context)


@study_view(Permission.DATA_EDIT, FORM)
def visit_add(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    child = get_object_or_404(access.participants(), pk=pk)

    def add(data: dict[str, Any]) -> str:
        return study_url(access, "children:visit", session_create(by=access, participant=child, **data).pk)

    initial = {"timepoint": timepoint_next(child), "date": timezone.localdate()}
    form = VisitForm(posted(request), child=child, initial=initial)
    title = _("Add a visit for %(code)s") % {"code": child.code}
    return form_page(request, form, add, title=title, submit=_("Add"), back=study_url(access, "children:detail", pk))


@study_view(Permission.DATA_EDIT, FORM)
def visit_edit(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    visit = get_object_or_404(access.sessions(), pk=pk)
    title, back = _("Edit %(name)s") % {"name": visit}, study_url(access, "children:visit", pk)

    def save(data: dict[str, Any]) -> str:
        session_update(by=access, session=visit, **data)
        messages.success(request, _("The changes are saved."))
        return back

    form = VisitForm(posted(request), child=visit.participant, instance=visit)
    return form_page(request, form, save, title=title, submit=_("Save"), back=back)


@study_view(Permission.DATA_EDIT, FORM)
def visit_remove(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    visit = get_object_or_404(access.sessions(), pk=pk)
    back = study_url(access, "children:detail", visit.participant_id)
    return removal_page(request, visit, lambda why: session_delete(by=access, session=visit, reason=why), back=back)
