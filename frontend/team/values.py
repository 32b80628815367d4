"""The raw values of audit entries as people read them."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.apps import apps
from django.db import models
from django.utils import formats, timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from frontend.team.method import settings_in_words
from processing._catalogue import PARAMETERS
from processing._sites import SITES
from studies.models import Participant, Session, User
from studies.models.audit import AuditEntry
from studies.text import localize

NOTHING = "–"
# Columns that no form shows, and that therefore have no label of their own.
_LABELS = {
    "created_by_id": gettext_lazy("made by"),
    "erasures": gettext_lazy("children erased"),
    "imported_age_years": gettext_lazy("imported age (years)"),
    "imported_day": gettext_lazy("imported day"),
    "input_sha256": gettext_lazy("checksum of the input"),
    "is_demo": gettext_lazy("demo account"),
    "is_imported": gettext_lazy("imported"),
    "is_simulated": gettext_lazy("simulated"),
    "problem": gettext_lazy("problem"),
    "recording_id": gettext_lazy("recording"),
    "settings": gettext_lazy("analysis settings"),
    "sha256": gettext_lazy("checksum"),
    "size": gettext_lazy("size"),
    "uploaded_by_id": gettext_lazy("uploaded by"),
    "user_id": gettext_lazy("account"),
}


@dataclass(frozen=True)
class Change:
    column: str
    label: str
    old: str
    new: str


class Names:
    """What the rows that some entries point to are called today, fetched with one query for each model."""

    def __init__(self, entries: Iterable[AuditEntry]) -> None:
        wanted: dict[type[models.Model], set[Any]] = defaultdict(set)
        for entry in entries:
            for model, pk in _references(entry):
                wanted[model].add(pk)
        self._rows = {model: _fetch(model, pks - {None}) for model, pks in wanted.items()}

    def row(self, model: type[models.Model], pk: Any) -> Any:
        return self._rows.get(model, {}).get(pk)

    def of(self, model: type[models.Model], pk: Any) -> str:
        row = self.row(model, pk)
        return _("(no longer there)") if row is None else str(row)


@cache
def model_of(subject: str) -> type[models.Model] | None:
    """None for a table that a later version has dropped: its history must still be readable."""
    known = apps.get_app_config("studies").get_models()
    return next((model for model in known if model._meta.db_table == f"studies_{subject}"), None)


def changes_of(entry: AuditEntry, names: Names) -> list[Change]:
    fields = _fields(entry.subject)
    columns = [*fields, *sorted((entry.before.keys() | entry.after.keys()) - fields.keys())]
    changes = []
    for column in columns:
        old, new = entry.before.get(column), entry.after.get(column)
        if old != new and not (_is_blank(old) and _is_blank(new)):
            if isinstance(old, dict) and isinstance(new, dict) and column != "problem":
                old, new = _differing(old, new), _differing(new, old)
            field = fields.get(column)
            label = str(_LABELS.get(column) or (field.verbose_name if field else column))
            changes.append(Change(column, label, shown(old, field, names), shown(new, field, names)))
    return changes


def value_of(entry: AuditEntry, column: str, names: Names) -> str:
    """After the change, or before a deletion."""
    return shown(entry.after.get(column, entry.before.get(column)), _fields(entry.subject).get(column), names)


def shown(value: Any, field: "models.Field[Any, Any] | None", names: Names) -> str:
    if _is_blank(value) or field is None:
        return _plain(value)
    if isinstance(field, models.ForeignKey):
        return names.of(field.related_model, value)
    if field.choices:
        return str(dict(field.flatchoices).get(value, value))
    if isinstance(field, models.DateTimeField):
        return formats.localize(timezone.localtime(datetime.datetime.fromisoformat(value)))
    if isinstance(field, models.DateField):
        style = "YEAR_MONTH_FORMAT" if field.name == "birth_month" else "DATE_FORMAT"
        return formats.date_format(datetime.date.fromisoformat(value), style)
    if field.name in ("settings", "analysis_settings"):
        return _plain(dict(settings_in_words(value)) or value)
    if field.name == "primary_outcomes":
        return "; ".join(map(_parameter_label, value))
    if field.name == "parameter":
        return _parameter_label(value)
    if field.name == "sites":
        return ", ".join(localize(SITES[site]) if site in SITES else site for site in value)
    return localize(value) if field.name == "problem" else _plain(value)


def _parameter_label(key: str) -> str:
    return localize(PARAMETERS[key].label) if key in PARAMETERS else key


def _differing(values: dict[str, Any], others: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if others.get(key) != value}


def _plain(value: Any) -> str:
    if _is_blank(value):
        return NOTHING
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, Mapping):
        return "; ".join(f"{key}: {_plain(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(_plain, value))
    return str(formats.localize(value))


def _is_blank(value: Any) -> bool:
    return value in (None, "", [], {})


@cache
def _fields(subject: str) -> dict[str, "models.Field[Any, Any]"]:
    model = model_of(subject)
    return {field.attname: field for field in model._meta.fields} if model else {}


def _references(entry: AuditEntry) -> Iterator[tuple[type[models.Model], Any]]:
    yield User, entry.actor_id
    yield Participant, entry.participant_id
    if entry.subject == "user":
        yield User, int(entry.subject_pk)
    for column, field in _fields(entry.subject).items():
        if isinstance(field, models.ForeignKey):
            yield field.related_model, entry.before.get(column)
            yield field.related_model, entry.after.get(column)


def _fetch(model: type[models.Model], pks: set[Any]) -> dict[Any, models.Model]:
    bulky = [field.name for field in model._meta.fields if isinstance(field, models.JSONField)]
    rows = model._default_manager.defer(*bulky)
    return (rows.select_related("participant") if model is Session else rows).in_bulk(pks)
