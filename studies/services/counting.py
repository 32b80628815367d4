"""Which of a visit's recordings stands for it."""

from studies.models import Quality, Recording, Session
from studies.models.recording import Review, Status


def session_recount(session_pk: int) -> None:
    """Call it inside the transaction that changed a recording's result, review or visit.

    For each type of test the reviewer's choice counts; without one an accepted recording, then a measured
    one, then one made on the day of the visit, then the latest. A recording that says "repeat the test" counts only
    once it is accepted.
    """
    session = Session.objects.select_for_update(no_key=True).get(pk=session_pk)
    recordings = session.recordings.select_related("current").defer("current__curves", "current__events")
    best = {recording.test: recording.pk for recording in sorted(filter(may_count, recordings), key=_rank)}
    session.recordings.filter(counts=True).exclude(pk__in=best.values()).update(counts=False)
    session.recordings.filter(counts=False, pk__in=best.values()).update(counts=True)


def may_count(recording: Recording) -> bool:
    analysis = recording.current
    if analysis is None or recording.status in (Status.FAILED, Status.NEEDS_INPUT):
        return False
    if recording.review == Review.REJECTED or not analysis.parameters:
        return False
    return analysis.quality != Quality.REPEAT or recording.review == Review.ACCEPTED


def _rank(recording: Recording) -> tuple[int, ...]:
    accepted = recording.review == Review.ACCEPTED
    return recording.chosen, accepted, not recording.is_imported, not recording.other_date, recording.pk
