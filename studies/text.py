"""The engine's sentences in the user's language."""

import string
from collections.abc import Mapping
from typing import Any

from django.utils.formats import get_format
from django.utils.translation import gettext

from processing._text import Text


class _LocalNumbers(string.Formatter):
    """Only numbers get the language's decimal mark: "walk 1.5.csv" is a user's text."""

    def format_field(self, value: Any, format_spec: str) -> str:
        shown = format(value, format_spec)
        return shown.replace(".", get_format("DECIMAL_SEPARATOR")) if isinstance(value, float) else shown


_fill = _LocalNumbers().format


def localize(text: Text | Mapping[str, Any]) -> str:
    """Takes a `Text` or its stored form."""
    return (text if isinstance(text, Text) else Text.from_dict(text)).render(gettext, _fill)


def storable(value: Any) -> Any:
    """Text out of a user's file, at any depth, without the characters that PostgreSQL cannot hold."""
    if isinstance(value, str):
        return value.replace("\0", "\N{REPLACEMENT CHARACTER}").encode(errors="replace").decode()
    if isinstance(value, dict):
        return {storable(key): storable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [storable(item) for item in value]
    return value
