"""Withdrawing a child, and erasing their data."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from frontend.forms import ReasonForm
from frontend.team.forms import ErasureForm, WithdrawalForm
from frontend.views import FORM, form_page, posted, study_url, study_view
from studies.access import Access, Permission
from studies.services.consent import participant_reinstate, participant_withdraw
from studies.services.erasure import participant_erase


@study_view(Permission.DATA_EDIT, FORM)
def withdraw(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    child = get_object_or_404(access.participants(), pk=pk)
    back = study_url(access, "children:detail", pk)
    if child.withdrawn_on and request.method != "POST":
        return redirect(study_url(access, "team:reinstate", pk) if access.can(Permission.STUDY_MANAGE) else back)

    def save(data: dict[str, Any]) -> str:
        participant_withdraw(by=access, participant=child, **data)
        messages.success(request, _("The child is withdrawn, and has left the dashboards and new exports."))
        return back

    return form_page(
        request,
        WithdrawalForm(posted(request)),
        save,
        title=_("Withdraw %(code)s from the study") % {"code": child.code},
        intro=_(
            "The child leaves all dashboards and new exports at once, and nothing more can be uploaded. Their record "
            "stays, and so do earlier snapshots. If the family wants the data gone, the PI can erase them."
        ),
        submit=_("Withdraw"),
        danger=True,
        back=back,
    )


@study_view(Permission.STUDY_MANAGE, FORM)
def reinstate(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    child = get_object_or_404(access.participants(), pk=pk)
    back = study_url(access, "children:detail", pk)

    def save(data: dict[str, Any]) -> str:
        participant_reinstate(by=access, participant=child, **data)
        messages.success(request, _("The child is back in the study."))
        return back

    return form_page(
        request,
        ReasonForm(posted(request)),
        save,
        title=_("Take %(code)s back into the study") % {"code": child.code},
        intro=_("Only if the withdrawal was entered by mistake, or the guardian has consented anew."),
        submit=_("Take back in"),
        back=back,
    )


@study_view(Permission.STUDY_MANAGE, FORM)
def erase(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    child = get_object_or_404(access.participants(), pk=pk)

    def save(data: dict[str, Any]) -> str:
        participant_erase(by=access, participant=child, ground=data["ground"])
        messages.success(request, _("The child's data were erased. The audit trail says only that it happened."))
        return study_url(access, "children:list")

    return form_page(
        request,
        ErasureForm(posted(request), child),
        save,
        template="team/erase.html",
        title=_("Erase all data of %(code)s") % {"code": child.code},
        visits=child.sessions.count(),
        recordings=access.recordings().filter(session__participant=child).count(),
        submit=_("Erase for ever"),
        danger=True,
        back=study_url(access, "children:detail", pk),
    )
