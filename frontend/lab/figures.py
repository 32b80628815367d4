"""Curves over the gait cycle or over stance, each with a band."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from frontend.charts import LEFT, RIGHT, Chart
from frontend.lab.words import name_of, side_name
from frontend.templatetags.midline import unit
from processing._catalogue import CURVES, CurveKind
from processing._sites import SIDES

SIDE_COLOURS = {"left": LEFT, "right": RIGHT}


@dataclass(frozen=True)
class Line:
    """`spread` is half the width of its band."""

    name: str
    colour: str
    values: Sequence[float]
    spread: Sequence[float] | None
    dash: str = "solid"


def curve_chart(
    title: str, kind: CurveKind, lines: Sequence[Line], *, spread_name: str = "", caption: str = ""
) -> Chart:
    percent = list(range(len(lines[0].values)))
    x_title = _("% of stance") if kind.over == "stance" else _("% of the gait cycle")
    header, columns = [x_title], [percent]
    for line in lines:
        header += [f"{line.name} ({unit(kind.unit)})", f"{line.name}, {spread_name or _('SD')}"]
        columns += [line.values, line.spread or [None] * len(percent)]  # type: ignore[list-item]
    return Chart(
        title=title,
        data=[*(_band(line, percent) for line in lines if line.spread), *(_line(line, percent) for line in lines)],
        layout={
            "xaxis": {"title": {"text": x_title}, "range": [0, 100], "dtick": 20},
            "yaxis": {"title": {"text": _("degrees") if kind.unit == "°" else unit(kind.unit)}},
            "hovermode": "x unified",
            "showlegend": True,
        },
        header=header,
        rows=list(zip(*columns, strict=True)),
        caption=caption,
        height=240,
    )


def both_legs(curves: Mapping[str, Any], keys: Sequence[str]) -> list[Chart]:
    """Mean ± SD of both legs, for those of the keys (without side) that were measured."""
    charts = []
    for key in keys:
        lines = [
            Line(f"{side_name(side)} (n = {curve['count']})", SIDE_COLOURS[side], curve["mean"], curve["sd"])
            for side in SIDES
            if (curve := curves.get(f"{side}_{key}"))
        ]
        if lines:
            charts.append(curve_chart(name_of(key), CURVES[f"left_{key}"], lines))
    return charts


def _line(line: Line, percent: list[int]) -> dict[str, Any]:
    style = {"color": line.colour, "width": 2, "dash": line.dash}
    return {"x": percent, "y": line.values, "name": line.name, "mode": "lines", "line": style, "yhoverformat": ".2f"}


def _band(line: Line, percent: list[int]) -> dict[str, Any]:
    values, spread = np.array(line.values), np.array(line.spread)
    return {
        "x": percent + percent[::-1],
        "y": np.concatenate([values + spread, (values - spread)[::-1]]).round(3),
        "mode": "none",
        "fill": "toself",
        "fillcolor": f"rgba({', '.join(map(str, bytes.fromhex(line.colour[1:])))}, 0.14)",
        "hoverinfo": "skip",
        "showlegend": False,
    }
