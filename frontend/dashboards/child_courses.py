"""A child's figures over the gait cycle and over time, and the parts of their trunk control score."""

from itertools import pairwise
from typing import Any

import numpy as np
from django.utils import formats
from django.utils.translation import gettext as _

from frontend import charts
from frontend.charts import Chart, plain
from frontend.dashboards.child_figures import BAND_SHAPE, series_style
from frontend.dashboards.words import colour_of, label, label_and_unit, origin_words, visit_name
from frontend.templatetags.midline import number, unit
from processing._catalogue import CurveKind, Parameter
from processing._recording import Floats
from processing._statistics.distance import Score, Spread, similarity
from studies.models import Cohort, Timepoint
from studies.models.session import Condition
from studies.outcomes.changes import Change
from studies.outcomes.child import ChildResults
from studies.outcomes.records import Measurement, Visit

_PERCENT = list(range(101))


def curve_chart(
    results: ChildResults, kind: CurveKind, curves: dict[Measurement, Floats], band: Spread | None
) -> Chart:
    """The matched control's curves stand in while there are too few controls for a band."""
    child = next(iter(curves)).visit.child
    own = {each: curve for each, curve in curves.items() if each.visit.child == child}
    shown = own if band else curves
    data = _band_traces(band) if band else []
    data += [
        {"x": _PERCENT, "y": curve, "mode": "lines", **series_style(results, each)} for each, curve in shown.items()
    ]
    columns = {visit_name(each.visit): curve for each, curve in shown.items()}
    notes = origin_words(next(iter(curves)).basis.of(kind)) if kind.estimated else []
    notes += [_("Exploratory.")] if kind.exploratory else []
    if band:
        columns |= {_("Controls, mean"): band.mean, _("Controls, SD"): band.sd}
        reference = band
        if child.cohort == Cohort.TD:
            reference = next(
                (band.without(curve) for each, curve in own.items() if each.visit.timepoint == "pre"), band
            )
        notes += [_similarity_words(kind, each.visit, curve, reference) for each, curve in own.items()]
    over = _("Gait cycle (%)") if kind.over == "cycle" else _("Stance (%)")
    layout = {
        "xaxis": {"title": {"text": over}},
        "hovermode": "x",
        "legend": {"traceorder": "normal"},
        "yaxis": {"hoverformat": ".2f"},
    }
    rows = np.column_stack([_PERCENT, *columns.values()]).tolist()
    return Chart(label_and_unit(kind), data, layout, [over, *columns], rows, " ".join(notes), 260)


def timeline_chart(results: ChildResults, parameter: Parameter) -> Chart | None:
    """Visits are evenly spaced, as days within a block would vanish beside the months between blocks."""
    value, tests = results.outcomes.records.value, results.tests_of(parameter.key)
    measured = {each for pair in results.all_pairs for each in pair[1:] if each and each.basis.test in tests}
    visits = sorted(
        (each for each in measured if value(each, parameter.key) is not None),
        key=lambda each: (each.visit.day or 0, each.visit.block or 0, each.visit.timepoint != "pre", each.row),
    )
    if not visits:
        return None
    values = [value(each, parameter.key) for each in visits]
    data = [_joining_line(parameter, visits, values)]
    for place, each in enumerate(visits):
        marker = {"color": colour_of(each.visit.child.cohort, each.visit.timepoint), "size": 10}
        point = {"x": [place], "y": [values[place]], "mode": "markers", "marker": marker, "hoverinfo": "y"}
        data.append({**series_style(results, each), **point})
    names = [_when(each.visit) for each in visits]
    ticks = {"tickvals": list(range(len(visits))), "ticktext": ["<br>".join(map(plain, name)) for name in names]}
    layout = {
        "xaxis": {**ticks, "range": [-0.5, len(visits) - 0.5], "zeroline": False},
        "yaxis": {"hoverformat": f".{parameter.decimals}f"},
        "shapes": _expected_ranges(results, parameter, visits),
        "showlegend": False,
        "margin": {"t": 8},
    }
    rows = [[", ".join(name), shown] for name, shown in zip(names, values, strict=True)]
    return Chart(label_and_unit(parameter), data, layout, [_("Visit"), label_and_unit(parameter)], rows, height=230)


def shares_chart(results: ChildResults, parameters: list[Parameter], scores: dict[Measurement, Score]) -> Chart:
    names = [label(parameter) for parameter in parameters]
    data = [
        {
            **series_style(results, each),
            "type": "bar",
            "orientation": "h",
            "x": 100 * score.shares,
            "y": names,
            "line": {},
        }
        for each, score in scores.items()
    ]
    layout = {"xaxis": {"title": {"text": _("Share (%)")}, "hoverformat": ".0f"}, "yaxis": {"autorange": "reversed"}}
    rows = [[name, *(100 * score.shares[row] for score in scores.values())] for row, name in enumerate(names)]
    header = [_("Parameter"), *(visit_name(each.visit) for each in scores)]
    return Chart(_("What the score is made of (exploratory)"), data, layout, header, rows, height=90 + 26 * len(names))


def _band_traces(band: Spread) -> list[dict[str, Any]]:
    edge = {"x": _PERCENT, "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    name = _("%(count)s controls ± 1 SD") % {"count": band.n}
    return [
        {**edge, "y": band.mean - band.sd, "showlegend": False},
        {**edge, "y": band.mean + band.sd, "fill": "tonexty", "fillcolor": charts.BAND, "name": name},
        {
            "x": _PERCENT,
            "y": band.mean,
            "mode": "lines",
            "line": {"color": charts.TD, "width": 1},
            "showlegend": False,
            "name": _("Controls, mean"),
        },
    ]


def _similarity_words(kind: CurveKind, visit: Visit, curve: Floats, controls: Spread) -> str:
    found = similarity(curve, controls)
    return _("%(visit)s: shape r = %(r)s, distance %(distance)s, inside the band for %(inside)s%%.") % {
        "visit": visit_name(visit),
        "r": number(found.shape),
        "distance": f"{number(found.distance)}\N{NO-BREAK SPACE}{unit(kind.unit)}".replace("\N{NO-BREAK SPACE}°", "°"),
        "inside": number(100 * found.inside, 0) + "\N{NO-BREAK SPACE}",
    }


def _joining_line(parameter: Parameter, visits: list[Measurement], values: list[float | None]) -> dict[str, Any]:
    """Joins each visit to the next one that it compares with."""
    places_by_basis: dict[Any, list[int]] = {}
    for place, each in enumerate(visits):
        places_by_basis.setdefault(each.basis.of(parameter), []).append(place)
    x = [place for places in places_by_basis.values() for step in pairwise(places) for place in (*step, None)]
    y = [None if place is None else values[place] for place in x]
    return {"x": x, "y": y, "mode": "lines", "line": {"color": charts.MUTED, "width": 1.5}, "hoverinfo": "skip"}


def _expected_ranges(results: ChildResults, parameter: Parameter, visits: list[Measurement]) -> list[dict[str, Any]]:
    """Where each post visit would be expected without therapy."""
    shapes = []
    for pair in results.all_pairs:
        change = Change(results.outcomes, parameter, pair)
        expected = None if change.no_verdict else change.standard.expected
        if expected and change.pre is not None and pair.post in visits:
            place = visits.index(pair.post)
            limits = {
                "x0": place - 0.15,
                "x1": place + 0.15,
                "y0": change.pre + expected.low,
                "y1": change.pre + expected.high,
            }
            shapes.append({**BAND_SHAPE, **limits})
    return shapes


def _when(visit: Visit) -> list[str]:
    lines = [str(Timepoint(visit.timepoint).label)]
    if visit.block:
        lines.append(_("block %(number)s") % {"number": visit.block})
    if visit.date:
        lines.append(formats.date_format(visit.date, "j M Y"))
    elif visit.day is not None:
        lines.append(_("day %(number)s") % {"number": visit.day})
    return lines if visit.condition == Condition.BAREFOOT else [*lines, str(Condition(visit.condition).label)]
