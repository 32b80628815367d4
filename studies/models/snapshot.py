import pgtrigger
from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from studies.models.guards import audited
from studies.models.rules import ERASING
from studies.models.study import Study
from studies.models.user import User
from studies.privacy import classify


class Snapshot(models.Model):
    """A study's de-identified tables, frozen as one stored zip. Only an erasure changes it.

    `children` holds the code that each child had in it, by the child's key. `erasures` counts the children taken out.
    """

    study = models.ForeignKey(Study, models.PROTECT, related_name="snapshots")
    name = models.CharField(_("name"), max_length=100, help_text=_("Statisticians see it, so name no child."))
    file = models.FileField(max_length=200)
    size = models.BigIntegerField(_("size"))
    sha256 = models.CharField(max_length=64)
    children = models.JSONField()
    erasures = models.PositiveIntegerField(default=0)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField()

    class Meta:
        verbose_name = _("snapshot")
        constraints = [
            models.UniqueConstraint(
                "study",
                Lower("name"),
                name="snapshot_name_unique",
                violation_error_message=_("Another snapshot of this study already has this name."),
            )
        ]
        triggers = [
            audited(skip=["file", "children"]),
            pgtrigger.Protect(
                name="changed_only_by_erasure",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Condition(f"NOT ({ERASING})"),
            ),
        ]

    def __str__(self) -> str:
        return self.name


classify(
    "Snapshot",
    technical="id study name size sha256 erasures created_at",
    staff="created_by",
    pseudonymous="file children",
)
