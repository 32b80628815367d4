"""Plotly figures as plain dictionaries, each with the table of what it shows. `charts.js` draws them."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

# Okabe and Ito's colour-blind-safe hues, each with one meaning on every page.
CP = "#c75300"
CP_PRE = "#e69f00"
TD = "#0072b2"
TD_PRE = "#56b4e9"
LEFT = "#b5528a"
RIGHT = "#008765"
BEYOND = "#4b2e83"
INK = "#1c2733"
MUTED = "#7a8794"
BAND = "rgba(0, 114, 178, 0.14)"
"""The controls' range."""
SHADE = "rgba(122, 135, 148, 0.18)"
"""What is left out, such as turns, and the spread around a neutral line."""


@dataclass(frozen=True)
class Chart:
    """`rows` under `header` are what "Save as table" gives. `caption` says how to read the figure."""

    title: str
    data: list[dict[str, Any]]
    layout: dict[str, Any]
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    caption: str = ""
    height: int = 300

    def to_json(self) -> dict[str, Any]:
        layout = {"height": self.height, **self.layout}
        document = {"title": self.title, "data": self.data, "layout": layout, "table": [self.header, *self.rows]}
        return dict(_jsonable(document))


def plain(text: object) -> str:
    """Users' text for a figure. Plotly reads tags, and in hover templates `%{…}`, in whatever it is given."""
    return html.escape(str(text), quote=False).replace("%{", "&#37;{")


def _jsonable(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, dict):
        return {key: _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item) for item in value]
    return _jsonable(value.tolist()) if hasattr(value, "tolist") else value
