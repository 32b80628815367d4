"""How well each child's angle curves repeat, within a visit and between visits."""

import math
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from frontend.lab.words import band_name
from frontend.views import page_of, study_view
from processing._agreement.statistics import band_of, cmc
from processing._catalogue import CURVES, legs
from processing._catalogue.words import ROTATIONS, TRUNK
from studies.access import Access, Permission
from studies.lab.repeatability import children_with_angles, repeatability

_KEYS = {
    **{axis: [kind.key for kind in legs.CURVES if kind.axis == axis] for axis in ("ap", "ml", "vt")},
    "trunk": [f"{site}_{rotation}" for site in TRUNK for rotation in ROTATIONS],
}


@study_view(Permission.COHORT_VIEW)
def page(request: HttpRequest, access: Access) -> HttpResponse:
    choices = {
        "ap": _("Flexion and extension"),
        "ml": _("Frontal plane (exploratory)"),
        "vt": _("Transverse plane (exploratory)"),
        "trunk": _("Trunk and pelvis"),
    }
    chosen = next((name for name in choices if name == request.GET.get("angles")), "ap")
    children = page_of(request, children_with_angles(access), 20)
    rows = [
        (series, [_cell(square) for square in series.within], [_cell(square) for square in series.between])
        for series in repeatability(access, list(children), _KEYS[chosen])
    ]
    context = {"choices": choices, "chosen": chosen, "page": children, "rows": rows, "on": "repeatability"}
    return render(request, "lab/repeatability.html", context | {"kinds": [CURVES[key] for key in _KEYS[chosen]]})


def _cell(square: float) -> dict[str, Any]:
    value = cmc(square)
    if value is None:
        return {"value": None, "band": "" if math.isnan(square) else _("dissimilar")}
    return {"value": value, "band": band_name(band_of(value))}
