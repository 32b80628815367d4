"""The list of a user's studies, and each study's first page."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from frontend.recordings.listing import for_listing
from frontend.views import study_url, study_view
from studies import todo
from studies.access import Access, Permission, memberships_of
from studies.models import User
from studies.models.recording import Status
from studies.services.studies import may_create_study

_SHOWN = 8


@never_cache
@login_required
@require_safe
def start(request: HttpRequest) -> HttpResponse:
    memberships = memberships_of(request.user).order_by("-study__pk")
    may_create = isinstance(request.user, User) and may_create_study(request.user)
    return render(request, "home/start.html", {"memberships": memberships, "may_create": may_create})


@study_view(Permission.RESULTS_VIEW)
def study(request: HttpRequest, access: Access) -> HttpResponse:
    if not access.can(Permission.DATA_EDIT):
        return redirect(study_url(access, "data:index"))
    waiting = Q(status__in=[Status.QUEUED, Status.PROCESSING])
    counts = access.recordings().aggregate(total=Count("pk"), waiting=Count("pk", filter=waiting))
    if request.headers.get("HX-Request") and request.GET.get("waiting") == str(counts["waiting"]):
        return HttpResponse(status=204)
    lists = {
        "attention": _first(for_listing(todo.recordings_needing_attention(access))),
        "unrecorded": _first(todo.visits_without_recording(access)),
        "posts": _first(todo.posts_due(access)),
        "no_consent": _first(todo.children_without_consent(access)),
        "no_pre": _first(todo.children_without_pre(access)),
        "no_block": _first(todo.cases_without_block(access)),
        "no_control": _first(todo.cases_without_control(access)),
    }
    context = {
        **lists,
        **counts,
        "finished": counts["total"] - counts["waiting"],
        "has_tasks": any(found["rows"] for found in lists.values()),
        "has_children": access.participants().exists(),
        "latest": for_listing(access.recordings().order_by("-pk"))[:_SHOWN],
    }
    return render(request, "home/study.html", context)


def _first(rows: QuerySet[Any] | list[Any]) -> dict[str, Any]:
    total = len(rows) if isinstance(rows, list) else rows.count()
    return {"rows": list(rows[:_SHOWN]), "more": max(total - _SHOWN, 0)}
