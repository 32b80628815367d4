"""Importing earlier results: one row for each walk, one column for each parameter."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from processing._catalogue import PARAMETERS
from studies.access import Access
from studies.intake.cells import Row, sheet_of
from studies.intake.children import child_named
from studies.intake.report import Remark, Report, importing
from studies.models import Participant, Session, TherapyBlock, Timepoint
from studies.models.session import Condition
from studies.services.imports import results_import
from studies.services.sessions import session_create, session_twins

REQUIRED = ("participant", "timepoint")
OPTIONAL = ("walk", "date", "condition", "block", "height_m", "mass_kg", "age_years", "day")


@dataclass
class _Visit:
    first_row: Row
    walks: dict[int, dict[str, float]] = field(default_factory=dict)


def walks_import(*, by: Access, table: Sequence[Sequence[str]], method: str, store: bool) -> Report:
    """The children must be enrolled. A visit that they lack is made, without a date if the table gives none."""
    report = Report(sheet_of(table, required=REQUIRED, optional={*OPTIONAL, *PARAMETERS}))
    keys = [column for column in report.sheet.columns if column in PARAMETERS]
    if not keys:
        raise ValidationError(_("No column is named after a parameter, such as speed or attenuation_ml."))
    visits: dict[tuple[Any, ...], _Visit] = {}
    for row in report.sheet.rows:
        with report.checking(row):
            _add_walk(report, visits.setdefault(_visit_key(row), _Visit(row)), row, keys)
    with importing(by, report, records=len(visits), store=store):
        for visit in visits.values():
            with report.checking(visit.first_row):
                session = _session(by, visit.first_row)
                if session.recordings.filter(is_imported=True, current__method_version=method.strip()).exclude(
                    review="rejected"
                ):
                    raise ValidationError(
                        _("This visit already has values of this method. Reject those to replace them.")
                    )
                if visit.walks:
                    results_import(by=by, session=session, walks=visit.walks, method=method)
    return report


def _visit_key(row: Row) -> tuple[Any, ...]:
    timepoint = row.choice("timepoint", Timepoint)
    when = (row.date("date"), row.count("day", least=0)) if timepoint == Timepoint.FOLLOW_UP else None
    condition = row.choice("condition", Condition) or Condition.BAREFOOT
    return row.text("participant").lower(), timepoint, condition, row.count("block"), when


def _add_walk(report: Report, visit: _Visit, row: Row, keys: list[str]) -> None:
    number = row.count("walk") or len(visit.walks) + 1
    if number in visit.walks:
        raise ValidationError({"walk": _("This walk of this visit is in the table twice.")})
    if row.date("date") not in (None, visit.first_row.date("date")):
        raise ValidationError(
            {"date": _("Row %(row)s gives this visit another date.") % {"row": visit.first_row.number}}
        )
    values = {key: value for key in keys if (value := row.quantity(key)) is not None}
    if not values:
        raise ValidationError(_("This row has no values."))
    visit.walks[number] = values
    for key, value in values.items():
        parameter = PARAMETERS[key]
        if parameter.plausible and not parameter.plausible[0] <= value <= parameter.plausible[1]:
            message = _("%(value)s is not plausible for walking. Check it, and that the column is in %(unit)s.")
            shown = {"value": row.text(key), "unit": _(parameter.unit) if parameter.unit else _("no unit")}
            report.warnings.append(Remark(row.number, key, message % shown))


def _session(by: Access, row: Row) -> Session:
    child, date = child_named(by, row, "participant"), row.date("date")
    if child.withdrawn_on:
        raise ValidationError({"participant": _("This child has been withdrawn from the study.")})
    which: dict[str, Any] = {
        "participant": child,
        "block": _block(child, row),
        "timepoint": row.choice("timepoint", Timepoint),
        "condition": row.choice("condition", Condition) or Condition.BAREFOOT,
        "date": date,
        "imported_day": row.count("day", least=0),
    }
    if known := session_twins(Session(**which)).first():
        if date and known.date and date != known.date:
            raise ValidationError({"date": _("The child's visit is dated %(date)s.") % {"date": known.date}})
        return known
    measures: dict[str, Any] = {name: row.quantity(name) for name in ("height_m", "mass_kg")}
    return session_create(by=by, is_imported=True, imported_age_years=row.quantity("age_years"), **which, **measures)


def _block(child: Participant, row: Row) -> TherapyBlock | None:
    blocks, number = list(child.blocks.order_by("number")), row.count("block")
    if number is None and len(blocks) > 1:
        raise ValidationError({"block": _("This child has several therapy blocks. Give the block's number.")})
    found = next((block for block in blocks if number in (None, block.number)), None)
    if found is None and (number or 1) > 1:
        raise ValidationError({"block": _("This child has no therapy block %(number)s.") % {"number": number}})
    return found
