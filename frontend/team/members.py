"""A study's members and invitations."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from frontend.accounts.links import invitation_sent
from frontend.team.forms import InvitationForm, MemberForm, OptionalReasonForm
from frontend.views import FORM, POST, form_page, posted, study_url, study_view, submitted
from studies.access import Access, Permission
from studies.models import Role
from studies.services.invitations import member_invitation_revoke, member_invite
from studies.services.members import member_remove, member_terms, member_update
from studies.services.studies import study_require_mfa


@study_view(Permission.STUDY_MANAGE, FORM)
def members(request: HttpRequest, access: Access) -> HttpResponseBase:
    form = InvitationForm(posted(request))
    if sent := submitted(form, lambda data: member_invite(by=access, **data)):
        return invitation_sent(request, *sent, back=request.path)
    context = {
        "form": form,
        "today": timezone.localdate(),
        "memberships": access.study.memberships.select_related("user").order_by("user__name", "user__email"),
        "invitations": access.study.invitations.unanswered().select_related("invited_by").order_by("email"),
    }
    return render(request, "team/members.html", context)


@study_view(Permission.STUDY_MANAGE, FORM)
def member_edit(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    membership = get_object_or_404(access.study.memberships, pk=pk)
    back = study_url(access, "team:members")

    def save(data: dict[str, Any]) -> str:
        saved = member_update(by=access, membership=membership, **data)
        messages.success(request, _("The membership was saved."))
        return "/" if saved.user == access.user and saved.role != Role.PI else back

    initial = {"role": membership.role, "expires_on": membership.expires_on, "seen": member_terms(membership)}
    form = MemberForm(posted(request), initial=initial)
    return form_page(request, form, save, title=str(membership.user), submit=_("Save"), back=back)


@study_view(Permission.STUDY_MANAGE, FORM)
def member_delete(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    membership = get_object_or_404(access.study.memberships, pk=pk)
    back, who = study_url(access, "team:members"), {"name": membership.user}

    def remove(data: dict[str, Any]) -> str:
        member_remove(by=access, membership=membership, **data)
        messages.success(request, _("%(name)s is no longer a member.") % who)
        return "/" if membership.user == access.user else back

    return form_page(
        request,
        OptionalReasonForm(posted(request)),
        remove,
        title=_("Remove %(name)s from the study") % who,
        intro=_("Their access ends at once, for their tokens too. What they entered stays, under their name."),
        submit=_("Remove"),
        danger=True,
        back=back,
    )


@study_view(Permission.STUDY_MANAGE, POST)
def invitation_revoke(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    member_invitation_revoke(by=access, invitation=get_object_or_404(access.study.invitations, pk=pk))
    messages.success(request, _("The invitation's link no longer works."))
    return redirect(study_url(access, "team:members"))


@study_view(Permission.STUDY_MANAGE, POST)
def two_factor(request: HttpRequest, access: Access) -> HttpResponseBase:
    study_require_mfa(by=access, required=request.POST.get("required") != "no")
    messages.success(request, _("The settings were saved."))
    return redirect(study_url(access, "team:members"))
