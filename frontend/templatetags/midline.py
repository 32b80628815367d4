"""Tags and filters for every page."""

import math
from typing import Any

from django import template
from django.utils import formats
from django.utils.translation import gettext

from frontend.charts import Chart
from processing._catalogue import PARAMETERS
from studies.text import localize

_LONGEST_ATTACHED_UNIT = 9  # a longer one may move to the next line, or a tile would break it within a word

register = template.Library()

register.filter("text", localize)


@register.filter
def number(value: float | str | None, decimals: int = 2) -> str:
    """With the language's decimal mark and a true minus sign. A missing value is a dash, never a zero."""
    if value is None or isinstance(value, str) or not math.isfinite(value):
        return "–"
    return formats.number_format(f"{round(value, decimals) + 0.0:.{decimals}f}", decimals).replace("-", "−")


@register.filter
def signed(value: float | str | None, decimals: int = 2) -> str:
    shown = number(value, decimals)
    return f"+{shown}" if isinstance(value, int | float) and round(value, decimals) > 0 else shown


@register.filter
def quantity(value: float | None, key: str) -> str:
    """A value of the parameter `key`, with its unit."""
    parameter = PARAMETERS[key]
    shown = number(value, parameter.decimals)
    if shown == "–" or not parameter.unit:
        return shown
    symbol = unit(parameter.unit)
    space = " " if len(symbol) > _LONGEST_ATTACHED_UNIT else "\N{NO-BREAK SPACE}"
    return f"{shown}°" if symbol == "°" else f"{shown}{space}{symbol}"


@register.filter
def unit(symbol: str) -> str:
    """Units that hold words, such as steps/min, are translated."""
    return gettext(symbol) if symbol else ""


@register.inclusion_tag("parts/chart.html")
def chart(figure: Chart) -> dict[str, Any]:
    return {"chart": figure, "document": figure.to_json()}
