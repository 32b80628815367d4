"""What waits for a clinician, in a number of queries that does not grow with the study."""

import datetime
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from studies.access import Access
from studies.models import Cohort, Participant, Quality, Recording, Session, TherapyBlock, Timepoint
from studies.models.recording import Review, Status


@dataclass(frozen=True)
class PostDue:
    """A pre visit that has no post yet, and the days on which the protocol wants it."""

    pre: Session
    first_day: datetime.date
    last_day: datetime.date

    @property
    def is_overdue(self) -> bool:
        return self.last_day < timezone.localdate()


def recordings_needing_attention(access: Access) -> QuerySet[Recording]:
    """Questions; and unreviewed recordings that failed or are doubtful, unless another of the visit counts instead."""
    stands_in = Recording.objects.filter(session=OuterRef("session"), test=OuterRef("test"), counts=True)
    doubtful = Q(status=Status.FAILED) | Q(status=Status.DONE, current__quality__in=[Quality.CHECK, Quality.REPEAT])
    unsettled = doubtful & Q(review=Review.UNREVIEWED) & (Q(counts=True) | ~Exists(stands_in))
    recordings = access.recordings().filter(session__participant__withdrawn_on=None).exclude(review=Review.REJECTED)
    return recordings.filter(Q(status=Status.NEEDS_INPUT) | unsettled).order_by("-pk")


def visits_without_recording(access: Access) -> QuerySet[Session]:
    usable = Recording.objects.filter(session=OuterRef("pk")).exclude(review=Review.REJECTED)
    visits = access.sessions().filter(~Exists(usable), participant__withdrawn_on=None)
    return visits.select_related("participant").order_by("date", "pk")


def posts_due(access: Access) -> list[PostDue]:
    posts = Session.objects.filter(participant=OuterRef("participant"), timepoint=Timepoint.POST)
    has_post = Exists(posts.filter(Q(block=OuterRef("block")) | Q(block=None), condition=OuterRef("condition")))
    pres = access.sessions().filter(~has_post, timepoint=Timepoint.PRE, participant__withdrawn_on=None)
    fewest, most = (datetime.timedelta(days) for days in (access.study.window_min_days, access.study.window_max_days))
    ordered = pres.select_related("participant").order_by("date", "pk")
    return [PostDue(pre, pre.date + fewest, pre.date + most) for pre in ordered if pre.date]


def children_without_consent(access: Access) -> QuerySet[Participant]:
    """Children known only from imported results are left out: their consent lies with the source."""
    imported = Recording.objects.filter(session__participant=OuterRef("pk"), is_imported=True)
    return _active(access).filter(~Exists(imported), consent_date=None)


def children_without_pre(access: Access) -> QuerySet[Participant]:
    """In their latest block, if they have one."""
    blocks = TherapyBlock.objects.filter(participant=OuterRef("pk")).order_by("-number")
    pres = Session.objects.filter(participant=OuterRef("pk"), timepoint=Timepoint.PRE)
    children = _active(access).exclude(consent_date=None).annotate(latest=Subquery(blocks.values("pk")[:1]))
    return children.filter(~Exists(pres.filter(Q(block=OuterRef("latest")) | Q(block=None))))


def cases_without_block(access: Access) -> QuerySet[Participant]:
    return _active(access).filter(cohort=Cohort.CP, blocks=None)


def cases_without_control(access: Access) -> QuerySet[Participant]:
    return _active(access).filter(cohort=Cohort.CP, match_as_case=None)


def _active(access: Access) -> QuerySet[Participant]:
    return access.participants().filter(withdrawn_on=None).order_by("pk")
