"""Recordings as rows of a list."""

from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from frontend.views import page_of, study_view
from studies.access import Access, Permission
from studies.models import Recording
from studies.todo import recordings_needing_attention


def for_listing(recordings: QuerySet[Recording]) -> QuerySet[Recording]:
    """With what `recordings/state.html` shows, and without the bulk of their analyses."""
    state = {"quality": F("current__quality"), "is_simulated": F("current__is_simulated")}
    return recordings.select_related("session__participant").defer("questions").annotate(**state)


@study_view(Permission.IDENTITY_VIEW)
def recording_list(request: HttpRequest, access: Access) -> HttpResponseBase:
    only_attention = request.GET.get("show") == "attention"
    recordings = recordings_needing_attention(access) if only_attention else access.recordings().order_by("-pk")
    page = page_of(request, for_listing(recordings).prefetch_related("files"))
    context = {"page": page, "only_attention": only_attention, "any_pending": any(row.is_pending for row in page)}
    return render(request, "recordings/list.html", context)


@study_view(Permission.IDENTITY_VIEW)
def recording_state(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    """A link with the recording's state, which keeps itself up to date."""
    recording = get_object_or_404(for_listing(access.recordings()), pk=pk)
    return render(request, "recordings/live_state.html", {"recording": recording})
