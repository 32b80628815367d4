"""Asking for a model, and what becomes of it when a child leaves."""

from django.core.exceptions import ValidationError
from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from processing._estimation.training import FEWEST_PEOPLE
from studies.access import Access, Permission
from studies.errors import Conflict
from studies.jobs import job_enqueue
from studies.lab.examples import training_examples
from studies.models import Participant, Study
from studies.models.job import OPEN_STATES
from studies.models.lab import ModelKind, TrainedModel
from studies.services.writing import writing


def children_to_train_on(study: Study, kind: str) -> int:
    return len({example.person for example in training_examples(study, kind)})


def model_train(*, by: Access, kind: str) -> TrainedModel:
    """Adds a version. Earlier ones stay, with their cards."""
    with writing(by, Permission.STUDY_MANAGE):
        if kind not in ModelKind.values:
            raise ValidationError({"kind": _("Choose what the model should estimate.")})
        versions = by.study.trained_models.filter(kind=kind)
        if versions.filter(job__state__in=OPEN_STATES).exists():
            raise Conflict(_("This model is being trained already."))
        if children_to_train_on(by.study, kind) < FEWEST_PEOPLE:
            raise Conflict(_("A model needs paired data of at least %(count)s children.") % {"count": FEWEST_PEOPLE})
        return TrainedModel.objects.create(
            study=by.study,
            kind=kind,
            number=(versions.aggregate(last=Max("number"))["last"] or 0) + 1,
            job=job_enqueue(study=by.study, kind="training", bulk=True, requested_by=by.user),
        )


def models_in_use(study: Study) -> QuerySet[TrainedModel]:
    """The latest of each kind, unless a child that it learnt from has left. No older one steps in: it knew less."""
    latest = study.trained_models.filter(trained=True).order_by("kind", "-number").distinct("kind").values("pk")
    withdrawn = list(study.participants.exclude(withdrawn_on=None).values_list("pk", flat=True))
    return study.trained_models.filter(pk__in=latest, erased=False).exclude(children__overlap=withdrawn)


def child_erase(participant: Participant) -> None:
    """Weights and errors cannot be rid of one child's part, so the whole model goes. Its number stays taken."""
    learnt = TrainedModel.objects.filter(study=participant.study_id, children__contains=[participant.pk])
    learnt.update(erased=True, children=[], population={}, card={}, weights={})
