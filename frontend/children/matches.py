"""Pairing children with CP and their controls."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.views import FORM, page_of, posted, removal_page, study_url, study_view, submitted
from studies.access import Access, Permission
from studies.matching import controls_suggested, fit_of
from studies.models import Cohort
from studies.services.participants import match_create, match_delete
from studies.todo import cases_without_control


@study_view(Permission.IDENTITY_VIEW)
def match_list(request: HttpRequest, access: Access) -> HttpResponseBase:
    page = page_of(request, access.matches().select_related("case", "control").order_by("case"))
    pairs = [(match, fit_of(match.case, match.control)) for match in page]
    context = {"page": page, "pairs": pairs, "unmatched": cases_without_control(access)[:50]}
    return render(request, "children/matches.html", context)


@study_view(Permission.DATA_EDIT, FORM)
def match_add(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    case = get_object_or_404(access.participants(), pk=pk, cohort=Cohort.CP)
    form = forms.Form(posted(request))
    form.fields["control"] = forms.ModelChoiceField(access.participants())
    if match := submitted(form, lambda data: match_create(by=access, case=case, **data)):
        messages.success(request, _("%(case)s is matched with %(control)s.") % {"case": case, "control": match.control})
        return redirect(study_url(access, "children:detail", pk))
    page = page_of(request, controls_suggested(access, case), size=20)
    return render(request, "children/match.html", {"child": case, "form": form, "page": page})


@study_view(Permission.DATA_EDIT, FORM)
def match_remove(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    match = get_object_or_404(access.matches(), pk=pk)
    return removal_page(
        request,
        _("the match %(pair)s") % {"pair": match},
        lambda reason: match_delete(by=access, match=match, reason=reason),
        back=study_url(access, "children:detail", match.case_id),
    )
