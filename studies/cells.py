"""Users' text in files that a spreadsheet will open."""

import re

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
_NUMBER = re.compile(r"-?\d+([.,]\d+)?")


def as_text(value: str) -> str:
    """Puts an apostrophe before what a spreadsheet would take for a formula. A plain negative number is none."""
    return f"'{value}" if _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value
