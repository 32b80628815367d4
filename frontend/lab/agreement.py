"""Attaching an optical recording, and the report of how the sensors agree with it."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from frontend.charts import INK, MUTED
from frontend.lab.figures import SIDE_COLOURS, Line, curve_chart
from frontend.lab.forms import AttachForm
from frontend.lab.words import angles_source, band_name
from frontend.views import FORM, form_page, posted, removal_page, study_url, study_view
from processing._agreement.statistics import band_of
from processing._catalogue import CURVES
from studies.access import Access, Permission
from studies.lab.pairings import pairing_remove, pairing_set, pairings_of
from studies.text import localize

_CMCS = ("cmc", "shape_cmc")
_MEASURES = (("r", 2), ("rmse", 1), ("shape_rmse", 1), ("offset", 1), ("range_difference", 1))


@study_view(Permission.DATA_EDIT, FORM)
def attach(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording = get_object_or_404(access.recordings(), pk=pk)
    initial = pairings_of(access.study.pk).filter(recording=recording).values("reference", "lag_s").first()

    def action(data: dict[str, Any]) -> str:
        pairing_set(by=access, recording=recording, files=data.pop("file"), **data)
        return study_url(access, "lab:agreement", pk)

    return form_page(
        request,
        AttachForm(posted(request), request.FILES or None, access=access, recording=recording, initial=initial),
        action,
        title=_("Compare with an optical recording"),
        intro=_("The cameras must have recorded the same walk as the sensors, or a part of it."),
        submit=_("Compare"),
        back=study_url(access, "recordings:detail", pk),
    )


@study_view(Permission.DATA_EDIT, FORM)
def detach(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording = get_object_or_404(access.recordings(), pk=pk)
    return removal_page(
        request,
        _("the comparison with the optical recording"),
        lambda reason: pairing_remove(by=access, recording=recording, reason=reason),
        back=study_url(access, "recordings:detail", pk),
    )


@study_view(Permission.IDENTITY_VIEW)
def report(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    recording = get_object_or_404(access.recordings().select_related("session__participant"), pk=pk)
    pairing = pairings_of(access.study.pk).filter(recording=recording).select_related("analysis").first()
    if pairing is None:
        return redirect(study_url(access, "recordings:detail", pk))
    context: dict[str, Any] = {"recording": recording, "visit": recording.session, "pairing": pairing}
    if pairing.report:
        angles = [_angle(angle) for angle in pairing.report["angles"]]
        legs = [angle for angle in angles if angle["kind"].key.startswith(("left", "right"))]
        sections = (
            (_("Legs: flexion and extension"), [angle for angle in legs if not angle["kind"].exploratory], False),
            (_("Trunk and pelvis"), [angle for angle in angles if angle not in legs], False),
            (_("Legs: the other planes"), [angle for angle in legs if angle["kind"].exploratory], True),
        )
        source = pairing.report["leg_angles"]
        context |= {
            "sections": [section for section in sections if section[1]],
            "stale": pairing.analysis_id != recording.current_id,
            "source": angles_source(source) if source and legs else "",
        }
    return render(request, "lab/agreement.html", context)


def _angle(angle: Mapping[str, Any]) -> dict[str, Any]:
    kind, boxes = CURVES[angle["key"]], angle["boxes"]
    colour = SIDE_COLOURS.get(angle["key"].partition("_")[0], INK)
    lines = [
        Line(_("sensors"), colour, angle["sensors"]["mean"], angle["sensors"]["sd"]),
        Line(_("cameras"), MUTED, angle["reference"]["mean"], angle["reference"]["sd"], dash="dash"),
    ]
    caption = "" if "offset" in boxes else _("About each cycle's mean.")
    return {
        "kind": kind,
        "cycles": angle["cycles"],
        "cmcs": [_cmc(angle, name) for name in _CMCS],
        "measures": [(name, boxes.get(name), decimals) for name, decimals in _MEASURES],
        "verdict": _verdict(angle["verdicts"]),
        "chart": curve_chart(localize(kind.label), kind, lines, caption=caption),
    }


def _cmc(angle: Mapping[str, Any], name: str) -> dict[str, Any]:
    """A negative rank stands for a CMC that has no value, and is never shown as a number."""
    box = angle["boxes"].get(name)
    if box is None:
        return {"name": name}
    return {
        "name": name,
        "box": {part: value if value >= 0 else None for part, value in box.items()},
        "band": band_name(band_of(box["median"])) if box["median"] >= 0 else _("dissimilar"),
        "dissimilar": angle["dissimilar"][name],
        "pooled": angle["pooled"][name],
    }


def _verdict(verdicts: Mapping[str, str | None]) -> tuple[str, str]:
    """With the badge's colour."""
    as_they_are, shapes = verdicts["cmc"], verdicts["shape_cmc"]
    if shapes is None:
        return _("too few cycles"), ""
    if as_they_are == "interchangeable":
        return _("interchangeable"), "good"
    if as_they_are == "usable":
        return _("usable"), "good"
    return (_("do not agree"), "error") if shapes == "different" else (_("shapes agree"), "warning")
