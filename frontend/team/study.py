"""Creating a study, its settings, and the lock."""

from copy import copy
from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from frontend.forms import ReasonForm
from frontend.team.forms import OptionalReasonForm, StudyForm
from frontend.views import FORM, form_page, posted, study_url, study_view
from studies.access import Access, Permission
from studies.models import User
from studies.models.recording import Review, Status
from studies.models.reprocessing import Reprocessing
from studies.services.lock import study_lock, study_unlock
from studies.services.studies import study_create, study_creator_required, study_update


@never_cache
@login_required
@require_http_methods(FORM)
def create(request: HttpRequest) -> HttpResponseBase:
    user = cast(User, request.user)
    study_creator_required(user)

    def save(data: dict[str, Any]) -> str:
        access = study_create(by=user, **data)
        messages.success(request, _("The study was created, and you are its PI. Next, invite your team."))
        return study_url(access, "team:members")

    return form_page(request, StudyForm(posted(request)), save, template="team/create.html")


@study_view(Permission.STUDY_MANAGE, FORM)
def settings(request: HttpRequest, access: Access) -> HttpResponseBase:
    def save(data: dict[str, Any]) -> str:
        study_update(by=access, **data)
        messages.success(request, _("The settings were saved."))
        return request.path

    form = StudyForm(posted(request), instance=copy(access.study))
    return form_page(request, form, save, template="team/settings.html")


@study_view(Permission.STUDY_MANAGE, FORM)
def lock(request: HttpRequest, access: Access) -> HttpResponseBase:
    """Locking and unlocking have a route each, so that a form sent twice cannot undo itself."""

    def save(data: dict[str, Any]) -> str:
        study_lock(by=access, **data)
        messages.success(request, _("The study is now locked."))
        return request.path

    if access.study.is_locked and request.method != "POST":
        return redirect(study_url(access, "team:unlock"))
    form = OptionalReasonForm(posted(request))
    return form_page(request, form, save, template="team/lock.html", loose_ends=_loose_ends(access))


@study_view(Permission.STUDY_MANAGE, FORM)
def unlock(request: HttpRequest, access: Access) -> HttpResponseBase:
    def save(data: dict[str, Any]) -> str:
        study_unlock(by=access, **data)
        messages.success(request, _("The study is open again."))
        return study_url(access, "team:lock")

    if not access.study.is_locked and request.method != "POST":
        return redirect(study_url(access, "team:lock"))
    return form_page(request, ReasonForm(posted(request)), save, template="team/unlock.html")


def _loose_ends(access: Access) -> list[tuple[str, int]]:
    uploads = access.recordings().filter(is_imported=False, session__participant__withdrawn_on=None)
    counts = {
        _("Recordings still being analysed"): uploads.filter(status__in=[Status.QUEUED, Status.PROCESSING]),
        _("Recordings that need an answer"): uploads.filter(status=Status.NEEDS_INPUT),
        _("Recordings that count but are not reviewed"): uploads.filter(counts=True, review=Review.UNREVIEWED),
        _("Reprocessings neither adopted nor discarded"): access.study.reprocessings.filter(
            state=Reprocessing.State.TRIAL
        ),
    }
    return [(label, count) for label, rows in counts.items() if (count := rows.count())]
