"""Figures that show every child's raw values."""

import textwrap
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from frontend import charts
from frontend.charts import Chart, plain
from frontend.dashboards.child_figures import BAND_SHAPE
from frontend.dashboards.words import colour_of, label_and_unit
from frontend.templatetags.midline import number
from processing._catalogue import PARAMETERS, Parameter
from processing._recording import Floats
from processing._statistics.yardstick import Retest
from studies.models import Cohort, Timepoint
from studies.outcomes.cohort import Result, Sample
from studies.outcomes.parameters import SPEED
from studies.outcomes.records import Child
from studies.outcomes.scores import Projection
from studies.outcomes.speed import BesideSpeed

CROWD = 40
"""From this many children on, lines are drawn thin, pale and without markers."""


def paired_lines(result: Result) -> Chart:
    cases, controls = _table(result.cases), _table(result.controls)
    groups = [
        [row for row, beyond in zip(cases, result.beyond, strict=True) if beyond == wanted] for wanted in (False, True)
    ]
    return lines_chart(label_and_unit(result.parameter), groups[0], controls, beyond=groups[1])


def lines_chart(
    title: str, cases: list[list[Any]], controls: list[list[Any]], beyond: list[list[Any]] | None = None
) -> Chart:
    """Takes rows of code, cohort, pre and post. A missing visit leaves a lone point."""
    beyond = beyond or []
    crowded = len(cases) + len(beyond) > CROWD
    data = [_lines(cases, 0, charts.CP, crowded), _lines(controls, 2, charts.TD, crowded)]
    if beyond:
        flagged = _lines(beyond, 0, charts.BEYOND, crowded)
        flagged["marker"] |= {"symbol": "diamond", "size": 9}
        data.append({**flagged, "name": _("beyond expected"), "showlegend": True})
    ticks = [_("CP<br>pre"), _("CP<br>post"), _("Controls<br>first"), _("Controls<br>second")]
    axis = {"tickvals": [0, 1, 2, 3], "ticktext": ticks, "range": [-0.3, 3.3], "showgrid": False, "zeroline": False}
    header = [_("Child"), _("Cohort"), _("Pre"), _("Post")]
    return Chart(title, data, {"xaxis": axis, "showlegend": True}, header, [*beyond, *cases, *controls], height=270)


def bland_altman(result: Result, retest: Retest) -> Chart:
    rows = [
        [code, (pre + post) / 2, post - pre]
        for code, _cohort, pre, post in _table(result.controls)
        if not np.isnan(post - pre)
    ]
    limits, expected = retest.limits_of_agreement, retest.expected
    across = {"x0": 0, "x1": 1, "xref": "paper", "layer": "below"}
    shapes = [{**across, **BAND_SHAPE, "y0": expected.low, "y1": expected.high}]
    for level, dash in ((limits.low, "dash"), (limits.value, "solid"), (limits.high, "dash")):
        shapes.append(
            {**across, "type": "line", "y0": level, "y1": level, "line": {"color": charts.TD, "width": 1, "dash": dash}}
        )
    header = [_("Control"), _("Mean of both visits"), _("Second minus first")]
    data = [_points([row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows], charts.TD)]
    reach = 1.2 * max([expected.high - retest.bias, *(abs(row[2] - retest.bias) for row in rows)])
    layout = {**_axes(*header[1:]), "shapes": shapes}
    layout["yaxis"]["range"] = [retest.bias - reach, retest.bias + reach]
    caption = _("Solid: mean change. Dashed: limits of agreement. Band: expected change.")
    return Chart(
        _("The controls' two visits (Bland-Altman)"),
        data,
        layout,
        header,
        rows,
        caption,
        270,
    )


def speed_scatter(parameter: Parameter, found: BesideSpeed) -> Chart:
    titles = label_and_unit(PARAMETERS[SPEED]), label_and_unit(parameter)
    points = np.stack([found.speeds, found.values], axis=2)
    return _visits_chart(_("Against walking speed"), found.children, points[:, 0], points[:, 1], titles, "")


def components_scatter(projection: Projection) -> Chart:
    title = _("Component %(number)s (%(share)s %% of the variance)")
    first, second = (
        title % {"number": place, "share": number(100 * share, 0)}
        for place, share in enumerate(projection.components.explained, 1)
    )
    caption = _("Children who lie close together walk alike. A line joins each child's two visits.")
    return _visits_chart(
        _("Principal components (exploratory)"),
        projection.children,
        projection.pre,
        projection.post,
        (first, second),
        caption,
    )


def _visits_chart(
    title: str, children: list[Child], pre: Floats, post: Floats, axes: tuple[str, str], caption: str
) -> Chart:
    steps = np.stack([pre, post, np.full_like(pre, np.nan)], axis=1).reshape(-1, 2)
    joins = {"x": steps[:, 0], "y": steps[:, 1], "mode": "lines", "line": {"color": charts.MUTED, "width": 0.7}}
    data, rows = [{**joins, "hoverinfo": "skip", "showlegend": False}], []
    names = {Cohort.CP: (_("CP pre"), _("CP post")), Cohort.TD: (_("Controls first"), _("Controls second"))}
    for cohort, legend in names.items():
        members = [row for row, child in enumerate(children) if child.cohort == cohort]
        codes = [children[row].code for row in members]
        for timepoint, values, name in zip(
            (Timepoint.PRE, Timepoint.POST), (pre[members], post[members]), legend, strict=True
        ):
            trace = _points(codes, values[:, 0], values[:, 1], colour_of(cohort, timepoint))
            trace["marker"]["symbol"] = "circle" if cohort == Cohort.CP else "square"
            data.append({**trace, "name": name})
            rows += [[code, timepoint.value, *point] for code, point in zip(codes, values.tolist(), strict=True)]
    return Chart(title, data, _axes(*axes), [_("Child"), _("Visit"), *axes], rows, caption, 340)


def _table(sample: Sample) -> list[list[Any]]:
    children = [sample.child(row) for row in range(len(sample.index))]
    return [
        [child.code, child.cohort, pre, post]
        for child, pre, post in zip(children, sample.pre.tolist(), sample.post.tolist(), strict=True)
    ]


def _lines(rows: list[list[Any]], start: int, colour: str, crowded: bool) -> dict[str, Any]:
    return {
        "x": [start, start + 1, None] * len(rows),
        "y": [value for row in rows for value in (row[2], row[3], None)],
        "hovertext": [text for row in rows for text in [plain(row[0])] * 3],
        "hovertemplate": "%{hovertext}: %{y:.2f}<extra></extra>",
        "mode": "lines" if crowded else "lines+markers",
        "line": {"color": colour, "width": 0.6 if crowded else 1.5},
        "marker": {"color": colour},
        "opacity": 0.5 if crowded else 1,
        "showlegend": False,
    }


def _points(codes: list[str], x: Any, y: Any, colour: str) -> dict[str, Any]:
    marker = {"color": colour, "size": 4 if len(codes) > CROWD else 9}
    return {
        "x": x,
        "y": y,
        "mode": "markers",
        "marker": marker,
        "hovertext": list(map(plain, codes)),
        "hoverinfo": "text",
    }


def _axes(x: str, y: str) -> dict[str, Any]:
    return {
        "xaxis": {"title": {"text": plain(x)}},
        "yaxis": {"title": {"text": "<br>".join(map(plain, textwrap.wrap(y, 32)))}},
    }
