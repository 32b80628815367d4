"""Which rows an export holds, and the one moment at which it sees them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import connection, transaction
from django.db.models import Q, QuerySet, Value
from django.db.models.functions import Lower

from processing._catalogue import Parameter
from studies.access import Access, Permission
from studies.models import Cohort, Participant, Recording, Session
from studies.models.recording import Review, Status
from studies.outcomes.parameters import parameters_of


@contextmanager
def consistent_view() -> Iterator[None]:
    """All queries inside see the database as it was at the first of them, and hold up no writer."""
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        yield


@dataclass(frozen=True)
class Query:
    """An empty value narrows nothing. No value brings back a withdrawn child."""

    access: Access
    layout: str = "wide"
    participant: Sequence[str] = ()
    cohort: str = ""
    block: int | None = None
    timepoint: str = ""
    condition: str = ""
    test: str = ""
    parameter: Sequence[str] = ()
    curve: Sequence[str] = ()
    review: str = ""
    include_rejected: bool = False
    include_uncounted: bool = False
    deidentify: bool = False

    @property
    def is_long(self) -> bool:
        return self.layout == "long"

    @property
    def shows_identity(self) -> bool:
        return self.access.can(Permission.IDENTITY_VIEW) and not self.deidentify

    def parameters(self) -> list[Parameter]:
        known = parameters_of(self.access.study)
        return [known[key] for key in dict.fromkeys(self.parameter or known)]

    def children(self) -> QuerySet[Participant]:
        children = self.access.participants().filter(withdrawn_on=None, **self._given("cohort"))
        if not self.participant:
            return children
        return children.alias(folded=Lower("code")).filter(folded__in=[Lower(Value(code)) for code in self.participant])

    def sessions(self) -> QuerySet[Session]:
        sessions = self.access.sessions().filter(
            participant__in=self.children(), **self._given("timepoint", "condition")
        )
        if self.block is None:
            return sessions
        return sessions.filter(Q(block__number=self.block) | Q(participant__cohort=Cohort.TD))

    def recordings(self) -> QuerySet[Recording]:
        """Of any visit. By default they are those of the dashboards."""
        wanted, analysed = Q(counts=True), ~Q(status__in=[Status.FAILED, Status.NEEDS_INPUT])
        if self.include_rejected or self.review == Review.REJECTED:
            wanted |= analysed & Q(review=Review.REJECTED)
        if self.include_uncounted:
            wanted |= analysed & ~Q(review=Review.REJECTED)
        return self.access.recordings().filter(wanted, current__isnull=False, **self._given("test", "review"))

    def _given(self, *names: str) -> dict[str, str]:
        return {name: getattr(self, name) for name in names if getattr(self, name)}
