"""A child's results page, which is also the printed report."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from frontend.dashboards import child_sentences
from frontend.dashboards.child_figures import change_chart, profile_radar
from frontend.dashboards.forms import OccasionForm
from frontend.dashboards.words import origin_words
from frontend.views import POST, study_url, study_view
from studies.access import Access, Permission
from studies.errors import Conflict
from studies.models import Participant
from studies.models.recording import Status
from studies.models.session import Condition
from studies.outcomes.changes import Change
from studies.outcomes.child import ChildResults, Occasion
from studies.outcomes.comparability import BY_METHOD
from studies.outcomes.parameters import key_parameters, leading_keys, primary_keys
from studies.outcomes.verdicts import NoVerdict
from studies.services.analyses import recording_reprocess


def child_context(request: HttpRequest, access: Access, pk: int) -> dict[str, Any]:
    child = get_object_or_404(access.participants(), pk=pk)
    wanted = OccasionForm(request.GET).wanted()
    results = ChildResults(access, child.pk, block_pk=wanted.block_pk, condition=wanted.condition)
    return {"child": child, "results": results, "query": _query(results.occasion) if results.occasion else ""}


@study_view(Permission.IDENTITY_VIEW)
def child(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = _summary_context(request, access, pk)
    results: ChildResults = context["results"]
    directions = _directions(results)
    on_page = [*context["primary"], *(change for changes in directions.values() for change in changes)]
    leading = _pick(results, key_parameters(access.study))
    context |= {
        "cautions": child_sentences.cautions(results, on_page, access.study),
        "occasions": _occasions(results),
        "change_chart": change_chart(leading),
        "radar": profile_radar(results),
        "directions": directions,
        "others_beyond": [each for each in results.changes.values() if each.beyond_expected and each not in on_page],
        "origin": ", ".join(origin_words(results.pair.first.basis)) if results.pair else "",
        "has_legs": any("leg_angles" in dict(pair.first.basis.sources) for pair in results.all_pairs),
        "pending": _is_pending(access, context["child"]),
    }
    return render(request, "dashboards/child.html", context)


@study_view(Permission.IDENTITY_VIEW)
def child_summary(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = _summary_context(request, access, pk)
    context["cautions"] = child_sentences.cautions(context["results"], context["primary"], access.study)
    return render(request, "dashboards/child/after_upload.html", context)


@study_view(Permission.IDENTITY_VIEW)
def child_pending(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    """Reloads the page once the child's recordings are all analysed."""
    pending = _is_pending(access, get_object_or_404(access.participants(), pk=pk))
    return HttpResponse(status=204) if pending else HttpResponseClientRefresh()


@study_view(Permission.DATA_EDIT, POST)
def child_reprocess(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = child_context(request, access, pk)
    recordings = access.recordings().filter(pk__in=context["results"].outdated).order_by("session")
    try:
        with transaction.atomic():
            for recording in recordings:
                recording_reprocess(by=access, recording=recording, reason=_("To compare both visits alike"))
    except Conflict as refusal:
        messages.error(request, str(refusal))
    return redirect(f"{study_url(access, 'dashboards:child', pk)}?{context['query']}")


def _summary_context(request: HttpRequest, access: Access, pk: int) -> dict[str, Any]:
    context = child_context(request, access, pk)
    results: ChildResults = context["results"]
    keys = primary_keys(access.study)
    primary = _pick(results, keys)
    control_mismatches = results.control_mismatches(primary)
    return context | {
        "sentences": child_sentences.summary(results, primary),
        "primary": primary,
        "unmeasured": [results.outcomes.parameters[key] for key in keys if key not in results.changes],
        "beside": _pick(results, [key for key in leading_keys(access.study) if key not in keys]),
        "few_controls": any(each.no_verdict == NoVerdict.FEW_CONTROLS for each in primary),
        "partly_comparable": any(
            each.change is not None and each.pair.first.recording_pk for each in results.changes.values()
        ),
        "control_mismatches": control_mismatches,
        "study_can_mend": BY_METHOD.issuperset(results.mismatches or control_mismatches),
    }


def _pick(results: ChildResults, keys: list[str]) -> list[Change]:
    return [results.changes[key] for key in dict.fromkeys(keys) if key in results.changes]


def _directions(results: ChildResults) -> dict[str, list[Change]]:
    site = "sternum" if "sternum_rms_ml" in results.changes else "lumbar"
    titles = {
        ("ml", "roll"): _("Side to side"),
        ("ap", "pitch"): _("Forward and back"),
        ("vt", "yaw"): _("Vertical, and turning about it"),
    }
    found = {}
    for (axis, angle), title in titles.items():
        keys = [f"attenuation_{axis}", f"sternum_rms_{axis}", f"lumbar_rms_{axis}", f"{site}_hr_{axis}"]
        if changes := _pick(results, [*keys, f"{site}_{angle}_mean", f"{site}_{angle}_range"]):
            found[title] = changes
    return found


def _occasions(results: ChildResults) -> list[dict[str, Any]]:
    choices = []
    for occasion, pairs in results.occasions.items():
        visit = next(iter(pairs.values())).visit
        block = [_("Block %(number)s") % {"number": visit.block}] if visit.block else []
        name = ", ".join([*block, str(Condition(occasion.condition).label)])
        choices.append({"name": name, "query": _query(occasion), "current": occasion == results.occasion})
    return choices


def _query(occasion: Occasion) -> str:
    return urlencode({"block": occasion.block_pk or "", "condition": occasion.condition})


def _is_pending(access: Access, child: Participant) -> bool:
    return (
        access.recordings().filter(session__participant=child, status__in=[Status.QUEUED, Status.PROCESSING]).exists()
    )
