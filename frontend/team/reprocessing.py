"""Reprocessing a study: the settings to try, progress, old against new, and the decision."""

from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from frontend.forms import ReasonForm
from frontend.team.comparison import most_changed_first, pairs_of, shift_of
from frontend.team.forms import ReprocessingForm
from frontend.team.method import SETTINGS, setting_value, settings_in_words
from frontend.views import FORM, POST, form_page, page_of, posted, study_url, study_view
from processing._catalogue import PARAMETERS
from processing._result import METHOD_VERSION
from processing._settings import PRESETS
from studies.access import Access, Permission
from studies.models.job import OPEN_STATES, JobState
from studies.models.reprocessing import Reprocessing
from studies.services import reprocessing as service


@study_view(Permission.STUDY_MANAGE, FORM)
def index(request: HttpRequest, access: Access) -> HttpResponseBase:
    study = access.study
    running = study.reprocessings.filter(state=Reprocessing.State.TRIAL).first()
    if running and request.method != "POST":
        return redirect(study_url(access, "team:trial", running.pk))

    def start(data: dict[str, Any]) -> str:
        trial = service.reprocessing_start(by=access, reason=data.pop("reason"), settings=data)
        return study_url(access, "team:trial", trial.pk)

    preset = PRESETS.get(request.GET.get("preset", ""))
    form = ReprocessingForm(posted(request), initial=asdict(preset) if preset else study.analysis_settings)
    analysed = service.reprocessable(study).exclude(current=None)
    return form_page(
        request,
        form,
        start,
        template="team/reprocessing.html",
        presets=list(PRESETS),
        current=settings_in_words(study.analysis_settings),
        version=METHOD_VERSION,
        total=service.reprocessable(study).count(),
        outdated=analysed.exclude(
            current__method_version=METHOD_VERSION, current__settings=study.analysis_settings
        ).count(),
        earlier=study.reprocessings.select_related("requested_by").order_by("-pk")[:10],
    )


@study_view(Permission.STUDY_MANAGE, FORM)
def trial(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    found = get_object_or_404(access.study.reprocessings, pk=pk)
    back = study_url(access, "team:reprocessing")
    if not found.on_trial and request.method != "POST":
        return redirect(back)

    def adopt(data: dict[str, Any]) -> str:
        service.reprocessing_adopt(by=access, trial=found, **data)
        messages.success(request, _("The new results are now the study's, and new uploads get the same settings."))
        return back

    old = access.study.analysis_settings
    context: dict[str, Any] = {
        "trial": found,
        "progress": _progress(found),
        "differences": [
            (label, setting_value(name, old.get(name)), setting_value(name, found.settings[name]))
            for name, label in SETTINGS.items()
            if name in found.settings and old.get(name) != found.settings[name]
        ],
    }
    if not context["progress"]["open"]:
        context |= _comparison(request, access, found)
    return form_page(request, ReasonForm(posted(request)), adopt, template="team/trial.html", **context)


@study_view(Permission.STUDY_MANAGE)
def progress(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    found = get_object_or_404(access.study.reprocessings, pk=pk)
    counts = _progress(found)
    if not counts["open"]:
        return HttpResponseClientRefresh()
    return render(request, "team/progress.html", {"trial": found, "progress": counts})


@study_view(Permission.STUDY_MANAGE, POST)
def discard(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    service.reprocessing_discard(by=access, trial=get_object_or_404(access.study.reprocessings, pk=pk))
    messages.success(request, _("The new results were discarded. The study is as it was."))
    return redirect(study_url(access, "team:reprocessing"))


def _progress(found: Reprocessing) -> dict[str, int]:
    counts = service.trial_jobs(found).aggregate(total=Count("pk"), open=Count("pk", filter=Q(state__in=OPEN_STATES)))
    return counts | {"done": counts["total"] - counts["open"]}


def _comparison(request: HttpRequest, access: Access, found: Reprocessing) -> dict[str, Any]:
    pairs = pairs_of(found)
    present = {key for pair in pairs for key in (*pair.old, *pair.new)}
    primary = [key for key in access.study.primary_outcomes if key in PARAMETERS]
    shown = request.GET.get("parameter", "")
    if shown not in PARAMETERS:
        shown = next(iter(primary), "speed")
    page = page_of(request, most_changed_first(pairs, shown), 25)
    failed = service.trial_jobs(found).filter(state=JobState.FAILED)
    return {
        "compared": len(pairs),
        "requalified": sum(pair.old_quality != pair.new_quality for pair in pairs),
        "primary": [shift_of(key, pairs) for key in primary],
        "others": [shift_of(key, pairs) for key in PARAMETERS if key in present and key not in primary],
        "shown": PARAMETERS[shown],
        "page": page,
        "rows": [(pair, shift_of(shown, [pair]), pair.old.get(shown), pair.new.get(shown)) for pair in page],
        "failed": failed.select_related("recording__session__participant").order_by("recording"),
        "late": service.missed_by(found).count(),
    }
