"""The figures that set a child's two visits against the controls."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from frontend import charts
from frontend.charts import Chart, plain
from frontend.dashboards.words import (
    colour_of,
    difference,
    label_and_unit,
    short_label,
    span,
    verdict_word,
    visit_name,
)
from frontend.views import study_url
from processing._catalogue import PARAMETERS, Parameter
from processing._recording import Floats
from studies.outcomes.changes import Change
from studies.outcomes.child import ChildResults
from studies.outcomes.parameters import SPEED, TRUNK_CONTROL
from studies.outcomes.records import Measurement
from studies.outcomes.scores import Distances

FEWEST_SPOKES = 3
BAND_SHAPE = {"type": "rect", "fillcolor": charts.BAND, "line": {"width": 0}, "layer": "below"}
_LEGEND_BELOW = {"y": -0.17, "yanchor": "top", "x": 0.5, "xanchor": "center"}


def change_chart(changes: list[Change]) -> Chart | None:
    """Each parameter is scaled so that all share one band."""
    points: dict[bool, list[tuple[float, ...]]] = {False: [], True: []}
    hover: dict[bool, list[str]] = {False: [], True: []}
    rows: list[list[Any]] = []
    zeros = []
    for change in changes:
        expected, beyond, parameter = change.standard.expected, change.beyond_expected, change.parameter
        if expected is None or beyond is None or change.change is None:
            continue
        error = change.interval.half_width * 2 / (expected.high - expected.low) if change.interval else np.nan
        points[beyond].append((expected.standardise(change.change), len(rows), error))
        words = {"change": difference(change.change, parameter), "expected": span(expected, parameter.decimals)}
        hover[beyond].append(plain(_("%(change)s; expected %(expected)s") % words))
        zeros.append(expected.standardise(0.0))
        limits = (change.interval.low, change.interval.high) if change.interval else (None, None)
        rows.append(
            [label_and_unit(parameter), change.change, *limits, expected.low, expected.high, verdict_word(beyond)]
        )
    if not rows:
        return None
    tick = {"symbol": "line-ns-open", "color": charts.MUTED, "size": 13}
    data = [
        {
            "x": zeros,
            "y": list(range(len(rows))),
            "mode": "markers",
            "marker": tick,
            "name": _("no change"),
            "hoverinfo": "skip",
        }
    ]
    data += [_change_trace(np.array(points[beyond]), hover[beyond], beyond) for beyond in points if points[beyond]]
    names = [plain(short_label(change.parameter)) for change in changes if change.beyond_expected is not None]
    reach = max(2, *(abs(point[0]) * 1.15 for found in points.values() for point in found))
    layout = {
        "shapes": [{**BAND_SHAPE, "x0": -1, "x1": 1, "y0": 0, "y1": 1, "yref": "paper"}],
        "xaxis": {
            "range": [-reach, reach],
            "tickvals": [-reach * 0.8, 0, reach * 0.8],
            "ticktext": [_("lower"), _("expected"), _("higher")],
            "showgrid": False,
            "zeroline": False,
            "tickangle": 0,
        },
        "yaxis": {
            "tickvals": list(range(len(rows))),
            "ticktext": names,
            "range": [len(rows) - 0.5, -0.5],
            "zeroline": False,
        },
        "legend": {"x": 1, "xanchor": "right", "itemwidth": 30, "font": {"size": 11}},
    }
    header = [
        _("Parameter"),
        _("Change"),
        _("Interval, low"),
        _("Interval, high"),
        _("Expected, low"),
        _("Expected, high"),
        _("Verdict"),
    ]
    caption = _("The band is the change expected without therapy. Whiskers are 95 % intervals over the walks.")
    return Chart(_("Change against the controls' band"), data, layout, header, rows, caption, 70 + 21 * len(rows))


def profile_radar(results: ChildResults) -> Chart | None:
    """In SDs of the controls; without enough of them, as a share of the largest of the values shown."""
    pair = results.pair
    keys = tuple(key for key in (*TRUNK_CONTROL, SPEED) if key in results.changes)
    if pair is None or len(keys) < FEWEST_SPOKES:
        return None
    distances = Distances(results.outcomes, keys)
    norm = distances.norm(pair.first.basis)
    scaled = len(norm.parameters) >= FEWEST_SPOKES
    parameters = norm.parameters if scaled else [PARAMETERS[key] for key in keys]
    sets, values = _comparable_values(results, parameters)
    if scaled:
        radii = np.where(np.isnan(values), np.nan, norm.spread.z(values))
        caption = _(
            "Distance from the controls' mean (the grey ring) in SDs. ML is side to side, AP forward, VT vertical."
        )
    else:
        radii = 100 * values / np.maximum(np.abs(np.nan_to_num(values)).max(axis=0), 1e-9)
        caption = _("In per cent of the largest value on each spoke. ML is side to side, AP forward, VT vertical.")
    spokes = [short_label(parameter) for parameter in parameters]
    rows = [[label_and_unit(parameter), *values[:, column]] for column, parameter in enumerate(parameters)]
    return _radar(results, _("Trunk control at a glance"), caption, spokes, sets, radii, rows, height=385)


def angle_radars(results: ChildResults) -> list[Chart]:
    sites = {"sternum": _("Sternum"), "lumbar": _("Lower back"), "relative": _("Relative")}
    angles = {"roll": _("roll"), "pitch": _("pitch"), "yaw": _("yaw")}
    titles = {"min": _("Minimum angles (°)"), "mean": _("Mean angles (°)"), "max": _("Maximum angles (°)")}
    figures = []
    for statistic, title in titles.items():
        named = {
            f"{site}_{angle}_{statistic}": f"{sites[site]}<br>{angles[angle]}" for site in sites for angle in angles
        }
        parameters = [PARAMETERS[key] for key in named if key in results.changes]
        if len(parameters) >= FEWEST_SPOKES:
            sets, values = _comparable_values(results, parameters)
            rows = [[label_and_unit(parameter), *values[:, column]] for column, parameter in enumerate(parameters)]
            figures.append(
                _radar(results, title, "", [named[each.key] for each in parameters], sets, values, rows, height=380)
            )
    return figures


def box_plot(results: ChildResults, change: Change) -> Chart | None:
    parameter, data, rows = change.parameter, [], []
    for measurement in results.data_sets(parameter, change.pair):
        walks = results.outcomes.walk_values(measurement, parameter.key)
        if len(walks):
            box = {"type": "box", "y": walks, "boxpoints": "all", "pointpos": 0, "jitter": 0.5, "hoveron": "points"}
            data.append({**box, **series_style(results, measurement), "showlegend": False, "line": {"width": 1.5}})
            rows += [[visit_name(measurement.visit), value] for value in walks]
    if not data:
        return None
    title = label_and_unit(parameter)
    return Chart(
        title, data, {"xaxis": {"type": "category"}, "margin": {"t": 8}}, [_("Visit"), title], rows, height=210
    )


def series_style(results: ChildResults, measurement: Measurement) -> dict[str, Any]:
    """Name and colour of a visit's trace. dashboards.js follows its `meta` to the recording."""
    visit = measurement.visit
    colour = colour_of(visit.child.cohort, visit.timepoint)
    link = measurement.recording_pk and study_url(
        results.outcomes.access, "recordings:detail", measurement.recording_pk
    )
    line = {"color": colour, "width": 2, "dash": "dot" if visit.timepoint == "pre" else "solid"}
    return {
        "name": plain(visit_name(visit)),
        "marker": {"color": colour, "size": 5},
        "line": line,
        "meta": {"link": link},
    }


def _change_trace(points: Floats, hover: list[str], beyond: bool) -> dict[str, Any]:
    colour = charts.BEYOND if beyond else charts.CP
    return {
        "x": points[:, 0],
        "y": points[:, 1],
        "error_x": {"array": points[:, 2], "color": colour, "width": 0, "thickness": 1.5},
        "mode": "markers",
        "marker": {"color": colour, "symbol": "diamond" if beyond else "circle", "size": 11 if beyond else 8},
        "name": _("beyond expected") if beyond else _("within expected"),
        "hovertext": hover,
        "hoverinfo": "text",
    }


def _comparable_values(results: ChildResults, parameters: list[Parameter]) -> tuple[list[Measurement], Floats]:
    """A row for each data set, with NaN where a value does not compare with the child's first."""
    usable = [results.data_sets(parameter, results.changes[parameter.key].pair) for parameter in parameters]
    sets = list(dict.fromkeys(each for found in sorted(usable, key=len, reverse=True) for each in found))
    value = results.outcomes.records.value
    rows = [
        [value(each, p.key) if each in found else None for p, found in zip(parameters, usable, strict=True)]
        for each in sets
    ]
    return sets, np.array(rows, dtype=float)


def _radar(
    results: ChildResults,
    title: str,
    caption: str,
    spokes: list[str],
    sets: list[Measurement],
    radii: Floats,
    rows: list[list[Any]],
    *,
    height: int,
) -> Chart:
    data = [
        {
            "type": "scatterpolar",
            "r": [*row, row[0]],
            "theta": [*spokes, spokes[0]],
            "mode": "lines+markers",
            "hovertemplate": "%{theta}: %{r:.1f}",
            **series_style(results, each),
        }
        for each, row in zip(sets, radii, strict=True)
    ]
    ring = {"type": "scatterpolar", "r": [0] * (len(spokes) + 1), "theta": [*spokes, spokes[0]], "mode": "lines"}
    data.insert(0, {**ring, "line": {"color": charts.MUTED, "width": 1}, "hoverinfo": "skip", "showlegend": False})
    low, high = min(0, np.nan_to_num(radii).min()), max(0, np.nan_to_num(radii).max())
    room = 0.15 * (high - low) or 1
    grid = {"gridcolor": "#dbe1e7", "linecolor": "#c3ccd4", "tickfont": {"size": 11}}
    polar = {
        "radialaxis": {
            **grid,
            "range": [low - 2 * room, high + room / 2],
            "nticks": 6,
            "angle": 90,
            "tickangle": 90,
            "showline": False,
            "ticks": "",
        },
        "angularaxis": {**grid, "direction": "clockwise", "type": "category"},
    }
    layout = {"polar": polar, "margin": {"l": 60, "r": 60, "t": 36, "b": 30}, "legend": _LEGEND_BELOW}
    header = [_("Parameter"), *(visit_name(each.visit) for each in sets)]
    return Chart(title, data, layout, header, rows, caption, height)
