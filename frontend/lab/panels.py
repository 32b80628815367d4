"""What the recording's page shows beyond the trunk. Each panel appears only where there are such data."""

from collections.abc import Mapping, Sequence
from statistics import stdev
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from frontend.charts import MUTED, Chart
from frontend.lab.estimates import estimate_panels
from frontend.lab.figures import both_legs
from frontend.lab.forms import AttachForm
from frontend.lab.words import angles_source, name_of
from frontend.views import study_view
from processing._catalogue import PARAMETERS, kinetics, legs
from processing._sites import SIDES
from studies.access import Access, Permission
from studies.lab.pairings import can_be_compared, pairings_of
from studies.models import Analysis, Recording
from studies.models.recording import TestType

_ANGLE_COLUMNS = ("range", "min", "max", "at_contact", "range_cv", "cmc")


@study_view(Permission.IDENTITY_VIEW)
def panels(request: HttpRequest, access: Access, pk: int) -> HttpResponse:
    recording = get_object_or_404(access.recordings().select_related("current", "session__participant"), pk=pk)
    analysis, pairings = recording.current, pairings_of(access.study.pk)
    if analysis is None:
        return HttpResponse()
    may_attach = can_be_compared(recording) and access.can(Permission.DATA_EDIT) and not access.study.is_locked
    context = {
        "recording": recording,
        "values": analysis.parameters,
        "legs": _legs(analysis),
        "kinetics": _kinetics(analysis),
        "six_minutes": _six_minutes(recording, analysis) if recording.test == TestType.SIX_MINUTE else None,
        "estimates": estimate_panels(access, recording),
        "pairing": pairings.filter(recording=recording).defer("report").first(),
        "compared_with": pairings.filter(reference=recording).select_related("recording").defer("report"),
        "form": AttachForm(access=access, recording=recording) if may_attach else None,
    }
    return render(request, "lab/panels.html", context)


def _legs(analysis: Analysis) -> dict[str, Any] | None:
    if "leg_angles" not in analysis.sources:
        return None
    kinds = [kind for kind in legs.CURVES if kind.key in analysis.curves]
    sagittal, other = (
        list(dict.fromkeys(kind.key.partition("_")[2] for kind in kinds if kind.exploratory == exploratory))
        for exploratory in (False, True)
    )
    rows = [
        (kind, [(f"{kind.key}_{name}", analysis.parameters.get(f"{kind.key}_{name}")) for name in _ANGLE_COLUMNS])
        for kind in kinds
        if not kind.exploratory
    ]
    return {
        "source": angles_source(analysis.sources["leg_angles"]),
        "optical": analysis.sources["leg_angles"] == "optical",
        "charts": both_legs(analysis.curves, sagittal),
        "other_charts": both_legs(analysis.curves, other),
        "rows": rows,
    }


def _kinetics(analysis: Analysis) -> dict[str, Any] | None:
    has_plates = "left_stance_count" in analysis.parameters
    moment_charts = both_legs(analysis.curves, [kind.key for kind in kinetics.MOMENT_CURVES])
    if not has_plates and not moment_charts:
        return None
    strides = list(analysis.strides.filter(steady=True).values_list("parameters", flat=True))
    return {
        "has_plates": has_plates,
        "force_charts": both_legs(analysis.curves, [kind.key for kind in kinetics.FORCE_CURVES]),
        "moment_charts": moment_charts,
        "forces": _leg_rows(analysis, strides, [entry.key for entry in kinetics.FORCES]),
        "timings": _leg_rows(analysis, strides, [entry.key for entry in kinetics.TIMINGS]),
        "peaks": _leg_rows(analysis, strides, [entry.key for entry in kinetics.MOMENT_PEAKS]),
    }


def _leg_rows(analysis: Analysis, strides: Sequence[Mapping[str, float]], names: Sequence[str]) -> list[dict[str, Any]]:
    rows = []
    for name in names:
        cells = []
        for key in (f"{side}_{name}" for side in SIDES):
            own = [stride[key] for stride in strides if key in stride]
            cells.append({"key": key, "mean": analysis.parameters.get(key), "sd": stdev(own) if len(own) > 1 else None})
        if any(cell["mean"] is not None for cell in cells):
            rows.append({"name": name_of(name), "parameter": PARAMETERS[f"left_{name}"], "cells": cells})
    return rows


def _six_minutes(recording: Recording, analysis: Analysis) -> dict[str, Any]:
    keys = {minute: f"six_minute_speed_{minute}" for minute in range(1, 7)}
    speeds = {minute: analysis.parameters[key] for minute, key in keys.items() if key in analysis.parameters}
    axes = (_("Minute"), _("Speed (m/s)"))
    chart = Chart(
        title=_("Speed, minute by minute"),
        caption=_("Turns and rests are included."),
        data=[{"type": "bar", "x": list(speeds), "y": list(speeds.values()), "marker": {"color": MUTED}, "width": 0.6}],
        layout={
            "xaxis": {"title": {"text": axes[0]}, "dtick": 1},
            "yaxis": {"title": {"text": axes[1]}, "hoverformat": ".2f"},
        },
        header=axes,
        rows=list(speeds.items()),
        height=240,
    )
    return {
        "entered": recording.session.six_minute_distance_m,
        "from_feet": analysis.sources.get("distance") == "feet",
        "reason": analysis.missing.get("six_minute_distance_sensors"),
        "chart": chart if speeds else None,
    }
