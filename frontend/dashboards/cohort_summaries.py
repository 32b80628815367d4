"""Figures that set many parameters side by side."""

from typing import Any

from django.utils.translation import gettext as _

from frontend import charts
from frontend.charts import Chart, plain
from frontend.dashboards.words import difference, label, label_and_unit, span, verdict_word
from processing._statistics.yardstick import flags_by_chance
from studies.outcomes.cohort import Contrast, Result
from studies.outcomes.records import Child

_STYLES = {
    Contrast.CHANGE: {"color": charts.CP, "symbol": "circle"},
    Contrast.CONTROL_CHANGE: {"color": charts.TD, "symbol": "square"},
}
_BETWEEN = {"color": charts.INK, "symbol": "triangle-up"}
_WITHIN = "#dfe5ea"


def forest(results: list[Result], contrasts: list[Contrast]) -> Chart | None:
    data, rows = [], []
    for place, contrast in enumerate(contrasts):
        tests = [(row, result.test(contrast)) for row, result in enumerate(results)]
        sizes = {row: tested.effect.size for row, tested in tests if tested and tested.effect.size}
        style, offset = _STYLES.get(contrast, _BETWEEN), 0.22 * (place - (len(contrasts) - 1) / 2)
        above, below = (
            [each.high - each.value for each in sizes.values()],
            [each.value - each.low for each in sizes.values()],
        )
        data.append(
            {
                "x": [each.value for each in sizes.values()],
                "y": [row + offset for row in sizes],
                "error_x": {"array": above, "arrayminus": below, "color": style["color"], "width": 0, "thickness": 1.5},
                "mode": "markers",
                "marker": {**style, "size": 9},
                "name": str(contrast.label),
                "hovertext": [span(each) for each in sizes.values()],
                "hovertemplate": "%{x:+.2f} (%{hovertext})",
            }
        )
        rows += [
            [label(results[row].parameter), str(contrast.label), size.value, size.low, size.high]
            for row, size in sizes.items()
        ]
    if not rows:
        return None
    size = _("Effect size (Hedges' g)")
    layout = {
        "xaxis": {"title": {"text": size}, "zerolinewidth": 2, "rangemode": "tozero"},
        "yaxis": _parameter_axis(results),
        "showlegend": True,
    }
    header = [_("Parameter"), _("Comparison"), size, _("Interval, low"), _("Interval, high")]
    caption = _("With 95 % intervals. One that crosses zero leaves open whether there is an effect.")
    return Chart(
        _("Effect sizes"),
        data,
        layout,
        header,
        rows,
        caption,
        90 + 20 * len(contrasts) + len(results) * (8 + 17 * len(contrasts)),
    )


def change_map(results: list[Result], children: list[Child]) -> Chart:
    rows, shades, marks, hover = [], [], [], []
    for result in results:
        cells = {child.code: result.of_case(child) for child in children}
        shades.append([None if cell.beyond is None else int(cell.beyond) for cell in cells.values()])
        marks.append([("▲" if cell.above else "▼") if cell.beyond else "" for cell in cells.values()])
        hover.append([plain(f"{code}: {difference(cell.change, result.parameter)}") for code, cell in cells.items()])
        name = label_and_unit(result.parameter)
        rows += [[code, name, cell.change, verdict_word(cell.beyond)] for code, cell in cells.items()]
    tiles = {"type": "heatmap", "z": shades, "zmin": 0, "zmax": 1, "colorscale": [[0, _WITHIN], [1, charts.BEYOND]]}
    texts = {
        "text": marks,
        "texttemplate": "%{text}",
        "textfont": {"size": 12},
        "hovertext": hover,
        "hoverinfo": "text",
    }
    codes = {"tickvals": list(range(len(children))), "ticktext": [plain(child.code) for child in children]}
    layout = {
        "xaxis": {
            **codes,
            "side": "top",
            "showgrid": False,
            "zeroline": False,
            "ticks": "",
            "range": [-0.5, len(children) - 0.5],
        },
        "yaxis": {**_parameter_axis(results), "showgrid": False, "ticks": ""},
    }
    data = [{**tiles, **texts, "showscale": False, "xgap": 2, "ygap": 2}]
    caption = _("▲ above and ▼ below the expected change; grey within it; white no verdict, or a missing visit.")
    header = [_("Child"), _("Parameter"), _("Change"), _("Verdict")]
    return Chart(_("Change by child and parameter"), data, layout, header, rows, caption, 70 + 24 * len(results))


def counts_chart(results: list[Result]) -> Chart | None:
    if not results:
        return None
    places = list(range(len(results)))
    chance = [None if each.standard.threshold else flags_by_chance(each.judged_count) for each in results]
    texts = [_("%(count)s of %(total)s") % {"count": each.beyond_count, "total": each.judged_count} for each in results]
    bars = {"type": "bar", "orientation": "h", "x": [each.beyond_count for each in results], "y": places, "text": texts}
    tick = {"symbol": "line-ns-open", "color": charts.MUTED, "size": 20, "line": {"width": 2}}
    data = [
        {
            **bars,
            "marker": {"color": charts.BEYOND},
            "name": _("beyond expected"),
            "textposition": "outside",
            "cliponaxis": False,
            "hoverinfo": "skip",
        },
        {"x": chance, "y": places, "mode": "markers", "marker": tick, "name": _("by chance alone"), "hoverinfo": "x"},
    ]
    most = max(each.judged_count for each in results)
    axis = {"title": {"text": _("Children")}, "range": [0, most * 1.15], **({"dtick": 1} if most <= 12 else {})}
    rows = [
        [label(each.parameter), each.beyond_count, each.judged_count, by_chance]
        for each, by_chance in zip(results, chance, strict=True)
    ]
    header = [_("Parameter"), _("Beyond expected"), _("With a verdict"), _("By chance alone")]
    title = _("Which parameters changed in how many children")
    return Chart(
        title, data, {"xaxis": axis, "yaxis": _parameter_axis(results)}, header, rows, height=100 + 24 * len(results)
    )


def _parameter_axis(results: list[Result]) -> dict[str, Any]:
    names = [plain(label(each.parameter)) for each in results]
    return {
        "tickvals": list(range(len(names))),
        "ticktext": names,
        "range": [len(names) - 0.5, -0.5],
        "zeroline": False,
    }
