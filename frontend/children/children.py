"""The list of children, and each child's record."""

from typing import Any

from django.contrib import messages
from django.db.models import Count, Exists, OuterRef, Prefetch
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from frontend.children.forms import ChildFilter, ChildForm
from frontend.recordings.listing import for_listing
from frontend.views import FORM, form_page, page_of, posted, study_url, study_view
from studies.access import Access, Permission
from studies.matching import fit_of
from studies.models import Recording, Timepoint
from studies.schedule import visit_warnings
from studies.services.participants import match_of, participant_enrol, participant_update


@study_view(Permission.IDENTITY_VIEW)
def child_list(request: HttpRequest, access: Access) -> HttpResponseBase:
    form = ChildFilter(request.GET)
    wanted = form.cleaned_data if form.is_valid() else {}
    counted = Recording.objects.filter(session__participant=OuterRef("pk"), counts=True)
    children = (
        access.participants()
        .filter(code__icontains=wanted.get("code", ""), cohort__contains=wanted.get("cohort", ""))
        .select_related("match_as_case__control", "match_as_control__case")
        .annotate(
            has_pre=Exists(counted.filter(session__timepoint=Timepoint.PRE)),
            has_post=Exists(counted.filter(session__timepoint=Timepoint.POST)),
            visit_count=Count("sessions"),
        )
        .order_by("cohort", Length("code"), "code")  # CP2 before CP10
    )
    context = {"form": form, "page": page_of(request, children), "is_filtered": any(wanted.values())}
    return render(request, "children/list.html", context)


@study_view(Permission.IDENTITY_VIEW)
def child_detail(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    child = get_object_or_404(access.participants(), pk=pk)
    recordings = Prefetch("recordings", for_listing(access.recordings().order_by("pk")))
    own = access.sessions().filter(participant=child).select_related("block", "participant")
    visits = list(own.prefetch_related(recordings).order_by("date", "pk"))
    match = match_of(child)
    context = {
        "child": child,
        "visits": [(visit, visit_warnings(access.study, visit, visits)) for visit in visits],
        "blocks": child.blocks.order_by("number"),
        "match": match,
        "fit": match and fit_of(match.case, match.control),
    }
    return render(request, "children/detail.html", context)


@study_view(Permission.DATA_EDIT, FORM)
def child_enrol(request: HttpRequest, access: Access) -> HttpResponseBase:
    def enrol(data: dict[str, Any]) -> str:
        child = participant_enrol(by=access, **data)
        messages.success(request, _("%(code)s is enrolled.") % {"code": child.code})
        return study_url(access, "children:detail", child.pk)

    form, back = ChildForm(posted(request)), study_url(access, "children:list")
    return form_page(request, form, enrol, title=_("Enrol a child"), submit=_("Enrol"), back=back)


@study_view(Permission.DATA_EDIT, FORM)
def child_edit(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    child = get_object_or_404(access.participants(), pk=pk)
    title, back = _("Edit %(name)s") % {"name": child}, study_url(access, "children:detail", pk)

    def save(data: dict[str, Any]) -> str:
        participant_update(by=access, participant=child, **data)
        messages.success(request, _("The changes are saved."))
        return back

    return form_page(
        request, ChildForm(posted(request), instance=child), save, title=title, submit=_("Save"), back=back
    )
