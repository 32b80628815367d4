"""Trained models' estimates: on a recording's page, and visit by visit. They get no verdict anywhere."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from frontend.charts import Chart
from frontend.lab.figures import SIDE_COLOURS, Line, curve_chart
from frontend.lab.words import input_name, name_of, side_name
from frontend.views import page_of, study_view
from processing._catalogue import CURVES, PARAMETERS
from studies.access import Access, Permission
from studies.lab.estimates import LegEstimate, counted_estimates, estimates_of
from studies.lab.examples import HAS_LEGS
from studies.lab.training import models_in_use
from studies.models import Recording


def estimate_panels(access: Access, recording: Recording) -> list[dict[str, Any]]:
    """One for each model that has something to say of it."""
    found = estimates_of(recording, list(models_in_use(access.study)))
    return [
        _summary(own) | {"charts": _charts(own), "numbers": _numbers(own)}
        for own in (list(group) for _model, group in groupby(found, lambda one: one.model))
    ]


@study_view(Permission.IDENTITY_VIEW)
def of_child(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    child = get_object_or_404(access.participants(), pk=pk)
    found = list(counted_estimates(access, [child.pk]))
    charts = [_by_visit(own) for own in _grouped(found, "side") if len(own[0].estimate.curve) > 1]
    return render(request, "lab/child.html", {"child": child, "tables": _tables(found), "charts": charts})


@study_view(Permission.COHORT_VIEW)
def of_study(request: HttpRequest, access: Access) -> HttpResponse:
    with_legs = access.counted_recordings().filter(HAS_LEGS).values("session__participant")
    page = page_of(request, access.participants().filter(pk__in=with_legs).order_by("code"), 20)
    tables = _tables(counted_estimates(access, [child.pk for child in page]))
    return render(request, "lab/estimates.html", {"page": page, "tables": tables, "on": "estimates"})


def _summary(found: Sequence[LegEstimate]) -> dict[str, Any]:
    return {
        "model": found[0].model,
        "recording": found[0].recording,
        "seen": found[0].seen,
        "experimental": all(one.estimate.experimental for one in found),
        "outside": [input_name(name) for name in dict.fromkeys(name for one in found for name in one.estimate.outside)],
    }


def _numbers(found: Sequence[LegEstimate]) -> list[dict[str, Any]]:
    return [
        {"parameter": PARAMETERS[f"{one.side}_{key}"], "value": value, "low": value - half, "high": value + half}
        for own in _grouped(found)
        for one in own
        for key, (value, half) in one.estimate.numbers.items()
    ]


def _tables(found: Iterable[LegEstimate]) -> list[dict[str, Any]]:
    """One for each child and model, with a column for each recording."""
    groups: dict[tuple[int, int], dict[int, list[LegEstimate]]] = {}
    for one in found:
        key = (one.recording.session.participant_id, one.model.pk)
        groups.setdefault(key, {}).setdefault(one.recording.pk, []).append(one)
    tables = []
    for by_recording in groups.values():
        columns = [{number["parameter"].key: number for number in _numbers(own)} for own in by_recording.values()]
        keys = dict.fromkeys(key for column in columns for key in column)
        rows = [(PARAMETERS[key], [column.get(key) for column in columns]) for key in keys]
        tables.append({"visits": [_summary(own) for own in by_recording.values()], "rows": rows})
    return tables


def _grouped(found: Iterable[LegEstimate], also_by: str = "model") -> list[list[LegEstimate]]:
    groups: dict[tuple[object, ...], list[LegEstimate]] = {}
    for one in found:
        groups.setdefault((one.estimate.key, one.model, getattr(one, also_by)), []).append(one)
    return list(groups.values())


def _charts(found: Sequence[LegEstimate]) -> list[Chart]:
    return [
        _chart(name_of(own[0].estimate.key), own, [_line(one, side_name(one.side), "dash") for one in own])
        for own in _grouped(found)
        if len(own[0].estimate.curve) > 1
    ]


def _by_visit(own: Sequence[LegEstimate]) -> Chart:
    dashes = {"pre": "dot", "post": "dash", "follow_up": "longdashdot"}
    lines = [
        _line(one, one.recording.session.get_timepoint_display(), dashes[one.recording.session.timepoint])
        for one in own
    ]
    return _chart(f"{name_of(own[0].estimate.key)}, {side_name(own[0].side)}", own, lines)


def _line(one: LegEstimate, name: str, dash: str) -> Line:
    return Line(
        name, SIDE_COLOURS[one.side], one.estimate.curve.round(3).tolist(), one.estimate.band.round(3).tolist(), dash
    )


def _chart(name: str, own: Sequence[LegEstimate], lines: Sequence[Line]) -> Chart:
    """The title says that it is an estimate, because a saved figure keeps nothing else."""
    title = _("%(name)s (estimated, experimental)") if own[0].estimate.experimental else _("%(name)s (estimated)")
    return curve_chart(
        title % {"name": name}, CURVES[f"left_{own[0].estimate.key}"], lines, spread_name=_("± 95 % band")
    )
