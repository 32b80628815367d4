"""Reads the `MIDLINE_*` variables. An empty variable counts as one that is not set."""

import os

from midline.errors import CommandError


def text(name: str, default: str = "") -> str:
    return os.environ.get(f"MIDLINE_{name}", "").strip() or default


def flag(name: str, default: bool = False) -> bool:
    value = text(name, str(default)).lower()
    if value not in ("1", "true", "yes", "on", "0", "false", "no", "off"):
        raise CommandError(f"MIDLINE_{name} must be true or false.")
    return value in ("1", "true", "yes", "on")


def number(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < 1:
        raise CommandError(f"MIDLINE_{name} must be a whole number above 0.")
    return int(value)
