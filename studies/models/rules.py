"""Building blocks for the rules that the database itself enforces."""

from typing import TYPE_CHECKING

import pgtrigger
from django.db import models
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

ERASING = "current_setting('midline.erasing', true) IS NOT DISTINCT FROM 'on'"
"""True in SQL inside the transaction of an erasure, the only one that may delete what is otherwise permanent."""


class Versioned(models.Model):
    """Counts its edits, so that a form opened before someone else's edit cannot overwrite it."""

    version = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True


def one_of(name: str, field: str, choices: type[models.TextChoices], *, blank: bool = False) -> models.CheckConstraint:
    values = [*choices.values, ""] if blank else choices.values
    return models.CheckConstraint(name=name, condition=models.Q(**{f"{field}__in": values}))


def within(name: str, field: str, low: float, high: float, message: "StrOrPromise") -> models.CheckConstraint:
    """A missing value passes."""
    condition = models.Q(**{f"{field}__gte": low, f"{field}__lte": high})
    return models.CheckConstraint(name=name, condition=condition, violation_error_message=message)


def holds(name: str, sql: str) -> pgtrigger.Trigger:
    """A check that looks at other tables, which a check constraint cannot. `sql` is a condition on NEW."""
    return pgtrigger.Trigger(
        name=name,
        when=pgtrigger.Before,
        operation=pgtrigger.Insert | pgtrigger.Update,
        func=f"IF NOT ({sql}) THEN RAISE check_violation USING MESSAGE = '{name}'; END IF; RETURN NEW;",
    )


def in_study_of(parent: str) -> pgtrigger.Trigger:
    """Access is decided by a row's `study`, so it must be that of the row it hangs on."""
    found = f"SELECT 1 FROM studies_{parent} WHERE id = NEW.{parent}_id AND study_id = NEW.study_id"
    return holds(f"in_study_of_{parent}", f"NEW.{parent}_id IS NULL OR EXISTS ({found})")


def permanent() -> list[pgtrigger.Trigger]:
    """Never changed, and deleted only by an erasure."""
    return [
        pgtrigger.Protect(name="never_changed", operation=pgtrigger.Update),
        pgtrigger.Protect(
            name="only_erased", operation=pgtrigger.Delete, condition=pgtrigger.Condition(f"NOT ({ERASING})")
        ),
    ]


def notes_field() -> "models.TextField[str, str]":
    return models.TextField(
        _("notes"), blank=True, max_length=4000, help_text=_("Do not write names here. Statisticians never see notes.")
    )
