"""A stored analysis, arranged for the recording's page."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from frontend.recordings.signals import parts_of, signal_chart
from processing._catalogue import PARAMETERS
from processing._sites import SITES
from studies.models import Analysis, Study

_SEVERITIES = ("error", "warning", "info")
_PER_WALK = ("step_count", "speed", "cadence", "step_length")


def results_of(request: HttpRequest, study: Study, analysis: Analysis) -> dict[str, Any]:
    walks = list(analysis.walks.order_by("number"))
    columns = [key for key in _keys(*_PER_WALK, *study.primary_outcomes) if any(key in w.parameters for w in walks)]
    headline = _keys("speed", "cadence", *study.primary_outcomes, "lumbar_hr_vt")
    parts = parts_of(analysis)
    part = _part_shown(request, parts, first_s=next((walk.start_s for walk in walks), 0) or 0)
    return {
        "analysis": analysis,
        "findings": sorted(analysis.findings, key=lambda finding: _SEVERITIES.index(finding["severity"])),
        "headline": [
            _value(analysis, key) for key in headline if key in analysis.parameters or key in analysis.missing
        ],
        "groups": _groups(analysis),
        "walk_columns": [PARAMETERS[key] for key in columns],
        "walks": [(walk, [(walk.parameters.get(key), _decimals_in_a_walk(key)) for key in columns]) for walk in walks],
        "turns": [turn | {"size_deg": abs(turn["angle_deg"])} for turn in analysis.events.get("turns", ())],
        "steady_count": analysis.strides.filter(
            steady=True, walk__in=[w.number for w in walks if not w.excluded]
        ).count(),
        "parts": parts,
        "part": part,
        "signals": signal_chart(analysis, parts[part]),
        "sensors": [(sensor["label"], SITES.get(sensor["site"])) for sensor in analysis.file_facts.get("sensors", ())],
        "sources": _sources(analysis),
    }


def _keys(*keys: str) -> list[str]:
    return [key for key in dict.fromkeys(keys) if key in PARAMETERS]


def _decimals_in_a_walk(key: str) -> int:
    """Only a mean of counts has a fraction."""
    return 0 if key.endswith("_count") else PARAMETERS[key].decimals


def _value(analysis: Analysis, key: str) -> dict[str, Any]:
    return {"parameter": PARAMETERS[key], "value": analysis.parameters.get(key), "reason": analysis.missing.get(key)}


def _groups(analysis: Analysis) -> list[tuple[Any, list[dict[str, Any]]]]:
    groups: dict[Any, list[dict[str, Any]]] = {}
    for key, parameter in PARAMETERS.items():
        if key in analysis.parameters or key in analysis.missing:
            groups.setdefault(parameter.group, []).append(_value(analysis, key))
    return list(groups.items())


def _part_shown(request: HttpRequest, parts: list[tuple[float, float]], *, first_s: float) -> int:
    """The one asked for, or the one in which walking begins."""
    asked = {str(index): index for index in range(len(parts))}.get(request.GET.get("part", ""))
    return max(index for index, part in enumerate(parts) if part[0] <= first_s) if asked is None else asked


def _sources(analysis: Analysis) -> list[tuple[str, str]]:
    topics = {"events": _("Steps found from"), "distance": _("Distance from"), "posture": _("Angles counted from")}
    names = {
        "feet": _("the foot sensors"),
        "lumbar": _("the lower-back sensor"),
        "sternum": _("the sternum sensor"),
        "plates": _("force plates"),
        "optical": _("the cameras"),
        "walkway": _("the walkway's length and the time"),
        "standing": _("that day's standing posture"),
        "walking": _("the mean posture while walking"),
    }
    used = analysis.sources
    return [(label, names.get(used[topic], used[topic])) for topic, label in topics.items() if topic in used]
