"""A user's table as rows with named cells, and those cells as values."""

import datetime
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db.models import TextChoices
from django.utils.translation import gettext as _

from processing._readers import parse_number

_COLUMN_SYNONYMS = {"code": "participant", "child": "participant", "group": "cohort", "visit": "timepoint"}
_VALUE_SYNONYMS = {
    **{"f": "female", "w": "female", "weiblich": "female", "m": "male", "männlich": "male"},
    **{"l": "left", "links": "left", "r": "right", "rechts": "right"},
    **{"1": "i", "2": "ii", "3": "iii", "4": "iv", "5": "v"},
    **{"followup": "follow_up", "prä": "pre", "control": "td"},
}
_MISSING = {"", "na", "nan", "n/a", "–", "-", "."}
_DATE_FORMATS = ("%Y-%m-%d", "%d.%m.%Y", "%Y/%m/%d")
_MONTH_FORMATS = ("%Y-%m", "%m.%Y", "%m/%Y", *_DATE_FORMATS)


def _plain(text: str) -> str:
    return re.sub(r"[\s,_-]+", "_", text.strip().lower())


@dataclass(frozen=True)
class Row:
    """`number` is the one that the user's spreadsheet shows. A cell that cannot be read raises `ValidationError`."""

    number: int
    cells: Mapping[str, str]

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def quantity(self, column: str) -> float | None:
        if self.text(column).lower() in _MISSING:
            return None
        value = parse_number(self.text(column))
        if value is None or not abs(value) < 1e9:
            raise self._problem(column, _("“%(text)s” is not a number."))
        return value

    def count(self, column: str, *, least: int = 1) -> int | None:
        value = self.quantity(column)
        if value is not None and (value < least or not value.is_integer()):
            raise self._problem(column, _("“%(text)s” is not a whole number from %(least)s up."), least=least)
        return None if value is None else int(value)

    def date(self, column: str) -> datetime.date | None:
        return self._date(column, _DATE_FORMATS, _("“%(text)s” is not a date like 2025-03-14 or 14.03.2025."))

    def month(self, column: str) -> datetime.date | None:
        date = self._date(column, _MONTH_FORMATS, _("“%(text)s” is not a month like 2018-04."))
        return date and date.replace(day=1)

    def choice(self, column: str, choices: type[TextChoices]) -> str:
        if self.text(column).lower() in _MISSING:
            return ""
        known = {_plain(str(name)): choice.value for choice in choices for name in (choice.label, choice.value)}
        given = _plain(self.text(column))
        if value := known.get(given) or known.get(_VALUE_SYNONYMS.get(given, "")):
            return str(value)
        raise self._problem(column, _("“%(text)s” is not one of: %(choices)s."), choices=", ".join(choices.values))

    def _date(self, column: str, formats: Sequence[str], complaint: str) -> datetime.date | None:
        if self.text(column).lower() in _MISSING:
            return None
        for date_format in formats:
            try:
                return datetime.datetime.strptime(re.split("[ T]", self.text(column))[0], date_format).date()
            except ValueError:
                continue
        raise self._problem(column, complaint)

    def _problem(self, column: str, message: str, **more: object) -> ValidationError:
        return ValidationError({column: message % {"text": self.text(column)[:40], **more}})


@dataclass(frozen=True)
class Sheet:
    columns: list[str]
    ignored: list[str]
    rows: list[Row]


def sheet_of(table: Sequence[Sequence[str]], *, required: Collection[str], optional: Collection[str]) -> Sheet:
    """The header is the first row that names every required column; title rows above it are skipped."""
    for index, header in enumerate(table[:20]):
        names = [_COLUMN_SYNONYMS.get(_plain(name), _plain(name)) for name in header]
        if set(required) <= set(names):
            known = {place: name for place, name in enumerate(names) if name in required or name in optional}
            if twice := [name for name, count in Counter(known.values()).items() if count > 1]:
                raise ValidationError(_("The table has two columns for %(name)s.") % {"name": twice[0]})
            rows = [
                Row(number, {name: cells[place] for place, name in known.items()})
                for number, cells in enumerate(table[index + 1 :], index + 2)
                if any(cells)
            ]
            if not rows:
                raise ValidationError(_("The table has no rows under its header."))
            ignored = [name for place, name in enumerate(header) if name and place not in known]
            return Sheet(list(known.values()), ignored, rows)
    raise ValidationError(
        _("The table needs a header row with the columns %(names)s.") % {"names": ", ".join(required)}
    )
