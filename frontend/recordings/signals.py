"""The reviewer's plot: the signals, with walks, turns, contacts and strides drawn over them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from frontend.charts import INK, LEFT, MUTED, RIGHT, SHADE, Chart
from processing._recording import Floats, Span
from studies.models import Analysis

PART_S = 120
"""Longer recordings are shown in parts, so that every sample that is drawn is a real one."""
_OVERLAP_S = 10
_MAX_RATE_HZ = 140
_SIDE_COLOURS = {"left": LEFT, "right": RIGHT, None: MUTED}


@dataclass(frozen=True)
class _Signal:
    start_s: float
    step_s: float
    values: Floats

    def at(self, times: list[float]) -> Floats:
        return np.interp(times, self.start_s + self.step_s * np.arange(len(self.values)), self.values).round(2)


def parts_of(analysis: Analysis) -> list[Span]:
    duration_s = analysis.file_facts.get("duration_s", 0)
    count = max(math.ceil((duration_s - _OVERLAP_S) / PART_S), 1)
    return [(index * PART_S, min((index + 1) * PART_S + _OVERLAP_S, duration_s)) for index in range(count)]


def signal_chart(analysis: Analysis, part: Span) -> Chart | None:
    signals = {trace.key: _cut(bytes(trace.samples), trace.rate_hz, part) for trace in analysis.traces.all()}
    lanes = [(title, lines) for title, lines in _lanes() if any(key in signals for key, *_style in lines)]
    if not lanes:
        return None
    contacts = [contact for contact in analysis.events["initial_contacts"] if part[0] <= contact["t"] <= part[1]]
    turns = [turn for turn in analysis.events["turns"] if turn["end"] >= part[0] and turn["start"] <= part[1]]
    overlapping = {"end_s__gte": part[0], "start_s__lte": part[1]}
    walks = list(
        analysis.walks.filter(**overlapping).order_by("number").values("number", "start_s", "end_s", "excluded")
    )
    strides = list(analysis.strides.filter(**overlapping).values("start_s", "end_s", "side", "steady", "walk"))
    data = [
        _line(signals[key], name, colour, axis=f"y{lane}")
        for lane, (_title, lines) in enumerate(lanes, 2)
        for key, name, colour in lines
        if key in signals
    ]
    under_contacts = next(signals[key] for key, *_style in lanes[0][1] if key in signals)
    data += [*_contact_marks(contacts, under_contacts), *_stride_bars(strides, walks)]
    rows: list[list[Any]] = [
        *([_("walk"), "", walk["start_s"], walk["end_s"]] for walk in walks),
        *([_("turn"), "", turn["start"], turn["end"]] for turn in turns),
        *([_("foot contact"), _side_name(contact["side"]), contact["t"], None] for contact in contacts),
    ]
    layout = _layout([title for title, _lines in lanes], part, turns, walks)
    if walks:
        first_lane = [signals[key] for key, *_style in lanes[0][1] if key in signals]
        layout["yaxis2"]["range"] = _range_in_walks(first_lane, walks)
    return Chart(
        title=_("Signals, walks, turns and steps"),
        caption=_("Turns are grey. The coloured bars are the strides that enter the results. Drag to zoom."),
        data=data,
        layout=layout,
        header=[_("Event"), _("Foot"), _("Start (s)"), _("End (s)")],
        rows=sorted(rows, key=lambda row: row[2]),
        height=150 + 125 * len(lanes),
    )


def _lanes() -> list[tuple[str, list[tuple[str, str, str]]]]:
    feet = [("left_foot_pitch_rate", _("left foot"), LEFT), ("right_foot_pitch_rate", _("right foot"), RIGHT)]
    return [
        (_("Trunk (m/s²)"), [("trunk_acc_vt", _("vertical"), INK), ("trunk_acc_ap", _("forward"), "#a9b4be")]),
        (_("Feet (°/s)"), feet),
        (_("Heading (°)"), [("heading", _("heading"), INK)]),
    ]


def _side_name(side: str | None) -> str:
    return {"left": _("left"), "right": _("right")}.get(side or "", _("side not known"))


def _cut(samples: bytes, rate_hz: float, part: Span) -> _Signal:
    first, last, every = int(part[0] * rate_hz), int(part[1] * rate_hz) + 1, math.ceil(rate_hz / _MAX_RATE_HZ)
    values = np.frombuffer(samples, "<f4")[first:last:every].astype(float).round(2)
    return _Signal(first / rate_hz, every / rate_hz, values)


def _range_in_walks(signals: list[_Signal], walks: list[Any]) -> list[float]:
    """A jump or a knock on the sensor would otherwise flatten the steps to a line."""
    times = [t for walk in walks for t in np.arange(walk["start_s"], walk["end_s"], signals[0].step_s)]
    reach = 1.3 * np.percentile(np.abs([signal.at(times) for signal in signals]), 99.9)
    return [-reach, reach]


def _line(signal: _Signal, name: str, colour: str, *, axis: str) -> dict[str, Any]:
    return {
        "x0": signal.start_s,
        "dx": signal.step_s,
        "y": signal.values,
        "yaxis": axis,
        "name": name,
        "mode": "lines",
        "line": {"color": colour, "width": 1},
        "showlegend": axis == "y2",
        "hovertemplate": "%{x:.2f} s: %{y}",
    }


def _contact_marks(contacts: list[dict[str, Any]], signal: _Signal) -> list[dict[str, Any]]:
    symbols = {"left": "triangle-left", "right": "triangle-right", None: "circle"}
    by_side = {side: [contact["t"] for contact in contacts if contact["side"] == side] for side in symbols}
    return [
        {
            "x": times,
            "y": signal.at(times),
            "yaxis": "y2",
            "name": _("contact, %(side)s") % {"side": _side_name(side)},
            "meta": side,
            "mode": "markers",
            "marker": {"color": _SIDE_COLOURS[side], "symbol": symbols[side], "size": 9},
            "hovertemplate": "%{x:.2f} s",
        }
        for side, times in by_side.items()
        if times
    ]


def _stride_bars(strides: list[Any], walks: list[Any]) -> list[dict[str, Any]]:
    """Each bar has a point in its middle, so that a click on it gives a time inside the stride."""
    excluded = {walk["number"] for walk in walks if walk["excluded"]}
    bars: dict[tuple[str | None, bool], list[float | None]] = {}
    for stride in strides:
        start, end = stride["start_s"], stride["end_s"]
        counted = stride["steady"] and stride["walk"] not in excluded
        bars.setdefault((stride["side"] or None, counted), []).extend(
            [start + 0.05, (start + end) / 2, end - 0.05, None]
        )
    return [
        {
            "x": times,
            "y": [{"left": 1, "right": 0, None: 0.5}[side]] * len(times),
            "name": _("steady stride") if counted else _("stride left out"),
            "meta": side,
            "mode": "lines",
            "line": {"color": _SIDE_COLOURS[side] if counted else MUTED, "width": 8 if counted else 2},
            "showlegend": False,
            "hovertemplate": "%{x:.2f} s",
        }
        for (side, counted), times in bars.items()
    ]


def _layout(titles: list[str], part: Span, turns: list[Any], walks: list[Any]) -> dict[str, Any]:
    top, height = 0.86, 0.86 / len(titles)
    lanes = {
        f"yaxis{index + 2}": {
            "domain": [max(top - (index + 1) * height, 0), top - index * height - 0.04],
            "title": {"text": title},
            "fixedrange": True,
            "anchor": "x",
        }
        for index, title in enumerate(titles)
    }
    bars = {"domain": [0.87, 0.95], "range": [-0.6, 1.6], "tickvals": [0, 1], "ticktext": [_("right"), _("left")]}
    band = {
        "type": "rect",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": SHADE,
        "line": {"width": 0},
        "layer": "below",
    }
    label = {"yref": "paper", "y": 0.975, "yanchor": "middle", "showarrow": False}
    return {
        **lanes,
        "yaxis": {**bars, "fixedrange": True, "showgrid": False, "zeroline": False},
        "xaxis": {
            "title": {"text": _("Time (s)")},
            "range": part,
            "minallowed": part[0],
            "maxallowed": part[1],
            "anchor": f"y{len(titles) + 1}",
        },
        "shapes": [{**band, "x0": turn["start"], "x1": turn["end"]} for turn in turns],
        "annotations": [
            {**label, "x": (walk["start_s"] + walk["end_s"]) / 2, "text": _walk_name(walk)} for walk in walks
        ],
        "dragmode": "zoom",
        "hovermode": "closest",
        "hoverdistance": -1,
    }


def _walk_name(walk: dict[str, Any]) -> str:
    return (_("%(number)s (excluded)") if walk["excluded"] else _("Walk %(number)s")) % {"number": walk["number"]}
