"""The engine's sentences in the user's language."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext

from processing._text import Text


def localize(text: Text | Mapping[str, Any]) -> str:
    """Takes a `Text` or its stored form."""
    return (text if isinstance(text, Text) else Text.from_dict(text)).render(gettext)
