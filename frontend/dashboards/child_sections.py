"""The parts of a child's page that load when they are opened."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from frontend.dashboards.child_courses import curve_chart, shares_chart, timeline_chart
from frontend.dashboards.child_figures import angle_radars, box_plot
from frontend.dashboards.child_views import child_context
from frontend.dashboards.forms import group_choice
from frontend.views import study_view
from processing._catalogue import CURVES
from studies.access import Access, Permission
from studies.models.recording import TestType
from studies.outcomes.changes import Change
from studies.outcomes.child import ChildResults
from studies.outcomes.controls import bands_get
from studies.outcomes.pairs import Pair
from studies.outcomes.parameters import SPEED, follows_speed, leading_keys
from studies.outcomes.scores import Distances, curves_of


@study_view(Permission.IDENTITY_VIEW)
def child_groups(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = child_context(request, access, pk)
    results: ChildResults = context["results"]
    groups, group = group_choice(request, (change.parameter for change in results.changes.values()))
    changes = [change for change in results.changes.values() if change.parameter.group == group]
    context |= {"groups": groups, "group": group, "changes": changes + _speed_beside(results, changes)}
    return _section(request, "groups", context, (box_plot(results, change) for change in changes))


@study_view(Permission.IDENTITY_VIEW)
def child_angles(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = child_context(request, access, pk)
    return _section(request, "angles", context, angle_radars(context["results"]))


@study_view(Permission.IDENTITY_VIEW)
def child_curves(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = child_context(request, access, pk)
    results: ChildResults = context["results"]
    stored = curves_of(results.outcomes, results.outcomes.records.measurements)
    pairs: dict[str, Pair] = {}
    for pair in sorted(results.pairs.values(), key=lambda pair: pair == results.pair):
        pairs |= {key: pair for key in stored if any(each and each.row in stored[key] for each in pair[1:])}
    groups, group = group_choice(request, (CURVES[key] for key in stored if key in pairs))
    bands, figures = bands_get(access), []
    for key in (key for key in stored if key in pairs and CURVES[key].group == group):
        kind, pair = CURVES[key], pairs[key]
        curves = {each: stored[key][each.row] for each in results.data_sets(kind, pair) if each.row in stored[key]}
        if any(each in pair for each in curves):
            figures.append(curve_chart(results, kind, curves, bands.get((key, pair.first.basis.of(kind)))))
    return _section(request, "curves", {**context, "groups": groups, "group": group}, figures)


@study_view(Permission.IDENTITY_VIEW)
def child_timeline(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = child_context(request, access, pk)
    results: ChildResults = context["results"]
    parameters = [results.outcomes.parameters[key] for key in leading_keys(access.study)]
    follow_ups = [
        (pair, changes)
        for pair in results.all_pairs
        if pair.is_follow_up
        and (
            changes := [
                change
                for parameter in parameters
                if pair.first.basis.test in results.tests_of(parameter.key)
                and (change := Change(results.outcomes, parameter, pair)).is_complete
            ]
        )
    ]
    figures = (timeline_chart(results, parameter) for parameter in parameters)
    return _section(request, "timeline", {**context, "follow_ups": follow_ups}, figures)


@study_view(Permission.IDENTITY_VIEW)
def child_score(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    context = child_context(request, access, pk)
    results: ChildResults = context["results"]
    if results.pair is None:
        return _section(request, "score", context, [])
    distances = Distances(results.outcomes)
    parameters = distances.norm(results.pair.first.basis).parameters
    usable = [results.data_sets(parameter, results.pair) for parameter in parameters]
    sets = [each for each in (usable[0] if usable else []) if all(each in found for found in usable)]
    scores = {each: score for each in sets if (score := distances.score(each))}
    own = {each: score for each, score in scores.items() if each in results.pair}
    figures = [shares_chart(results, parameters, own)] if own else []
    return _section(request, "score", {**context, "scores": scores.items()}, figures)


def _speed_beside(results: ChildResults, changes: list[Change]) -> list[Change]:
    """Accelerations, forces and moments are read with the speed at which they were measured."""
    in_lab = any(change.basis.test == TestType.GAIT_LAB for change in changes)
    speed = results.changes.get("lab_speed" if in_lab else SPEED)
    needed = in_lab or any(follows_speed(change.parameter) for change in changes)
    return [speed] if speed and needed and speed not in changes else []


def _section(request: HttpRequest, name: str, context: dict[str, Any], figures: Iterable[Any]) -> HttpResponseBase:
    return render(request, f"dashboards/child/{name}.html", {**context, "figures": list(filter(None, figures))})
