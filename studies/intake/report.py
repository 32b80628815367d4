"""An import is all or nothing. Its preview is the import itself, rolled back, so the two cannot disagree."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from studies.access import Access
from studies.errors import Conflict
from studies.intake.cells import Row, Sheet
from studies.services.writing import writing

MAX_RECORDS = 2500
"""Children or visits in one table."""


@dataclass(frozen=True, order=True)
class Remark:
    row: int
    column: str
    message: str


@dataclass
class Report:
    """`records` counts children or visits. `warnings` do not stop an import."""

    sheet: Sheet
    records: int = 0
    errors: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    stored: bool = False

    @contextmanager
    def checking(self, row: Row) -> Iterator[None]:
        """Notes a refusal under its row, and goes on with the next."""
        try:
            yield
        except ValidationError as error:
            for column, errors in error.update_error_dict({}).items():
                name = "" if column == NON_FIELD_ERRORS else column
                self.errors += [Remark(row.number, name, message) for message in ValidationError(errors).messages]
        except Conflict as error:
            self.errors.append(Remark(row.number, "", str(error)))


@contextmanager
def importing(by: Access, report: Report, *, records: int, store: bool) -> Iterator[None]:
    if records > MAX_RECORDS:
        message = _("One table can hold at most %(count)s children or visits. Split it, and import each part.")
        raise ValidationError(message % {"count": MAX_RECORDS})
    with writing(by, reason="Imported from a table"):
        yield
        report.records, report.stored = records, store and not report.errors
        report.errors.sort()
        transaction.set_rollback(not report.stored)
