"""Brings the German catalogue in line with the source, compiles it, and lists what is left to translate.

Django's own `makemessages` knows neither `Text` nor the units, and needs GNU gettext installed.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polib
from django.utils.translation.template import templatize

from processing._catalogue import CURVES, PARAMETERS

ROOT = Path(__file__).parent.parent
CATALOGUE = ROOT / "frontend/locale/de/LC_MESSAGES/django.po"
PACKAGES = ("frontend", "platform", "processing", "studies")

_ARGUMENTS = {
    "_": ("text",),
    "Text": ("text",),
    "gettext": ("text",),
    "gettext_noop": ("text",),
    "ngettext": ("text", "plural"),
    "pgettext": ("context", "text"),
    "npgettext": ("context", "text", "plural"),
}
_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"\b(?:_|n?p?gettext)\({_LITERAL}(?:, {_LITERAL})*")


class Message(NamedTuple):
    text: str
    context: str | None = None
    plural: str = ""

    @classmethod
    def of(cls, entry: polib.POEntry) -> "Message":
        return cls(entry.msgid, entry.msgctxt, entry.msgid_plural)


def extract() -> dict[Message, str]:
    """Every message, with the first file that uses it."""
    found: dict[Message, str] = {}
    for path in sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*")):
        if path.suffix == ".py" and "migrations" not in path.parts:
            code = path.read_text("utf-8")
        elif path.suffix in (".html", ".txt") and "templates" in path.parts:
            code = "\n".join(f"{call})" for call in _TEMPLATE_CALL.findall(templatize(path.read_text("utf-8"))))
        else:
            continue
        for message in _messages_in(code):
            found.setdefault(message, path.relative_to(ROOT).as_posix())
    for unit in sorted({entry.unit for entry in PARAMETERS.values()} | {curve.unit for curve in CURVES.values()}):
        if re.search("[a-z]{4}", unit):  # a word, as in steps/min
            found.setdefault(Message(unit), "processing/_catalogue")
    return found


def _messages_in(code: str) -> Iterator[Message]:
    calls = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        function = getattr(call.func, "id", getattr(call.func, "attr", "")).removesuffix("_lazy")
        if names := _ARGUMENTS.get(function):
            literals = [arg.value for arg in call.args[: len(names)] if isinstance(arg, ast.Constant)]
            if len(literals) == len(names) and all(literals):
                yield Message(**dict(zip(names, map(str, literals), strict=True)))


def update() -> polib.POFile:
    """Keeps the translations of messages that are still in use, and adds the new ones empty."""
    catalogue = polib.pofile(str(CATALOGUE), wrapwidth=0)
    known = {Message.of(entry): entry for entry in catalogue}
    catalogue.clear()
    for message, source in extract().items():
        entry = known.get(message) or polib.POEntry(
            msgid=message.text,
            msgctxt=message.context,
            msgid_plural=message.plural,
            msgstr_plural={0: "", 1: ""} if message.plural else {},
        )
        entry.occurrences = [(source, "")]
        catalogue.append(entry)
    catalogue.save()
    catalogue.save_as_mofile(str(CATALOGUE.with_suffix(".mo")))
    return catalogue


def main() -> None:
    missing = [entry for entry in update() if not entry.translated()]
    for entry in missing:
        print(f"{entry.occurrences[0][0]}: {entry.msgid}")
    if missing:
        sys.exit(f"Translate these {len(missing)} in {CATALOGUE.relative_to(ROOT)}, then run this again.")


if __name__ == "__main__":
    main()
