import uuid

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from studies.models.guards import audited, frozen_by_lock
from studies.models.study import Study
from studies.models.user import User


class Reprocessing(models.Model):
    """A trial of other settings or a newer method on a whole study. Its jobs carry its `batch`.

    Their analyses stand beside the current ones and count for nothing unless the PI adopts them.
    """

    class State(models.TextChoices):
        TRIAL = "trial", _("on trial")
        ADOPTED = "adopted", _("adopted")
        DISCARDED = "discarded", _("discarded")

    study = models.ForeignKey(Study, models.PROTECT, related_name="reprocessings")
    batch = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    settings = models.JSONField(_("analysis settings"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.TRIAL)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("reprocessing")
        constraints = [
            models.UniqueConstraint(fields=["study"], condition=models.Q(state="trial"), name="reprocessing_one_trial")
        ]
        triggers = [audited(skip=["batch", "requested_by_id"]), frozen_by_lock()]

    def __str__(self) -> str:
        return gettext("Reprocessing %(number)s") % {"number": self.pk}

    @property
    def on_trial(self) -> bool:
        return self.state == self.State.TRIAL
