"""The engine's sentences in the user's language."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext

from processing._text import Text


def localize(text: Text | Mapping[str, Any]) -> str:
    """Takes a `Text` or its stored form."""
    return (text if isinstance(text, Text) else Text.from_dict(text)).render(gettext)


def storable(value: Any) -> Any:
    """Text out of a user's file, at any depth, without the characters that PostgreSQL cannot hold."""
    if isinstance(value, str):
        return value.replace("\0", "\N{REPLACEMENT CHARACTER}").encode(errors="replace").decode()
    if isinstance(value, dict):
        return {storable(key): storable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [storable(item) for item in value]
    return value
