"""Enrolling children from a table."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db.models import TextChoices
from django.utils.translation import gettext as _

from studies.access import Access
from studies.intake.cells import Row, sheet_of
from studies.intake.report import Report, importing
from studies.models import Cohort, Participant
from studies.models.participant import AffectedSide, Gmfcs, Sex, Subtype
from studies.services.participants import match_create, participant_enrol

_CHOICES: dict[str, type[TextChoices]] = {
    "cohort": Cohort,
    "sex": Sex,
    "gmfcs": Gmfcs,
    "subtype": Subtype,
    "affected_side": AffectedSide,
}
_DATES = ("consent_date", "assent_date")
_TEXTS = ("consent_version", "assent_version", "notes")
REQUIRED = ("participant", "cohort")
OPTIONAL = ("sex", "birth_month", "gmfcs", "subtype", "affected_side", *_DATES, *_TEXTS, "matched_to")


def children_import(*, by: Access, table: Sequence[Sequence[str]], store: bool) -> Report:
    """`matched_to` names the other child of a pair, who can be in the table or enrolled already."""
    report = Report(sheet_of(table, required=REQUIRED, optional=OPTIONAL))
    enrolled = []
    with importing(by, report, records=len(report.sheet.rows), store=store):
        for row in report.sheet.rows:
            with report.checking(row):
                enrolled.append((row, _enrol(by, row)))
        for row, child in enrolled:
            if row.text("matched_to"):
                with report.checking(row):
                    _match(by, child, child_named(by, row, "matched_to"))
    return report


def child_named(by: Access, row: Row, column: str) -> Participant:
    child = by.participants().filter(code__iexact=row.text(column)).first()
    if child is None:
        raise ValidationError({column: _("No child has the code “%(code)s”.") % {"code": row.text(column)[:40]}})
    return child


def _enrol(by: Access, row: Row) -> Participant:
    return participant_enrol(
        by=by,
        code=row.text("participant"),
        birth_month=row.month("birth_month"),
        **{column: row.choice(column, choices) for column, choices in _CHOICES.items()},
        **{column: row.date(column) for column in _DATES},
        **{column: row.text(column) for column in _TEXTS},
    )


def _match(by: Access, one: Participant, other: Participant) -> None:
    """Both rows of a pair may name each other."""
    case, control = (one, other) if one.cohort == Cohort.CP else (other, one)
    if not by.matches().filter(case=case, control=control).exists():
        match_create(by=by, case=case, control=control)
