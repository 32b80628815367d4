"""A reviewer's verdict on a recording, and corrections to what the engine found."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from processing._sites import SIDES, SITES, UNUSED
from studies.access import Access
from studies.errors import Conflict
from studies.models import Analysis, Correction, Quality, Recording
from studies.models.recording import CorrectionKind, Review
from studies.services.analyses import analysis_request, uploaded_required
from studies.services.counting import may_count, session_recount
from studies.services.writing import reason_required, row_lock, writing

NEEDS: dict[str, tuple[str, ...]] = {
    CorrectionKind.EXCLUDE_WALK: ("t",),
    CorrectionKind.EXCLUDE_STRIDE: ("t", "side"),
    CorrectionKind.ADD_CONTACT: ("t", "side"),
    CorrectionKind.MOVE_CONTACT: ("t", "start"),
    CorrectionKind.REMOVE_CONTACT: ("t",),
    CorrectionKind.ADD_TURN: ("start", "end"),
    CorrectionKind.MOVE_TURN: ("t", "start", "end"),
    CorrectionKind.REMOVE_TURN: ("t",),
}
"""The fields of the engine's `Correction` that a reviewer gives for each kind."""

CONTACT_REACH_S = 0.15


def recording_review(*, by: Access, recording: Recording, review: str, reason: str = "") -> Recording:
    """Rejecting needs a reason, and so does accepting what the quality check says to repeat."""
    if review not in Review.values:
        raise ValidationError({"review": _("Accept or reject the recording.")})
    with writing(by, reason=reason.strip()):
        recording = row_lock(by, recording)
        if review == Review.ACCEPTED and not (recording.current and recording.current.parameters):
            raise Conflict(_("This recording has no results to accept."))
        overrules = review == Review.ACCEPTED and recording.current and recording.current.quality == Quality.REPEAT
        if reason or overrules or review == Review.REJECTED:
            reason = reason_required(reason)
        recording.review, recording.review_reason = review, reason
        if review == Review.REJECTED:
            recording.counts = recording.chosen = False
        recording.save()
        session_recount(recording.session_id)
        return row_lock(by, recording)


def recording_choose(*, by: Access, recording: Recording, reason: str = "") -> Recording:
    """Where a test was repeated, makes this the one that stands for the visit."""
    with writing(by, reason=reason):
        recording = row_lock(by, recording)
        if not may_count(recording):
            raise Conflict(_("Only a recording with results can count. If it is rejected or poor, accept it first."))
        others = recording.session.recordings.filter(test=recording.test, chosen=True).exclude(pk=recording.pk)
        others.update(chosen=False)
        recording.chosen = True
        recording.save()
        session_recount(recording.session_id)
        return row_lock(by, recording)


def correction_add(
    *, by: Access, recording: Recording, kind: str, change: Mapping[str, Any], reason: str
) -> Correction:
    """`change` holds what `NEEDS` lists, or for a placement, sites by label. The result is a new analysis."""
    reason = reason_required(reason)
    with writing(by, reason=reason):
        recording = row_lock(by, recording)
        uploaded_required(recording)
        if recording.current is None:
            raise Conflict(_("This recording has not been analysed, so there is nothing to correct yet."))
        if kind == CorrectionKind.PLACEMENT:
            change = _placement(recording.current, change)
        else:
            change = _event_change(recording.current, kind, change)
        correction = Correction.objects.create(
            study=by.study, recording=recording, kind=kind, change=change, reason=reason, created_by=by.user
        )
        analysis_request(by=by, recording=recording)
        return correction


def correction_undo(*, by: Access, correction: Correction, reason: str = "") -> Correction:
    with writing(by, reason=reason):
        recording = row_lock(by, correction.recording)
        correction = row_lock(by, correction)
        if correction.undone:
            raise Conflict(_("This correction has already been undone."))
        correction.undone = True
        correction.save(update_fields=["undone"])
        analysis_request(by=by, recording=recording)
        return correction


def _placement(analysis: Analysis, change: Mapping[str, Any]) -> dict[str, str]:
    sites = {sensor["label"]: sensor["site"] or UNUSED for sensor in analysis.file_facts["sensors"]}
    if not change or not set(change) <= set(sites) or any(site not in (*SITES, UNUSED) for site in change.values()):
        raise ValidationError(_("Choose a place on the body for each of this recording's sensors."))
    sites |= change
    used = [site for site in sites.values() if site != UNUSED]
    if not used or len(set(used)) < len(used):
        raise ValidationError(_("Use at least one sensor, and give no two sensors the same place."))
    return sites


def _event_change(analysis: Analysis, kind: str, given: Mapping[str, Any]) -> dict[str, Any]:
    if kind not in NEEDS:
        raise ValidationError({"kind": _("Choose what to correct.")})
    change = {name: given.get(name) for name in NEEDS[kind]}
    duration_s = analysis.file_facts["duration_s"]
    for name, value in change.items():
        if name == "side":
            if value not in SIDES:
                raise ValidationError({name: _("Choose the left or the right foot.")})
        elif not isinstance(value, int | float) or not 0 <= value <= duration_s:
            message = _("Give a time within the recording, from 0 to %(seconds)d s.") % {"seconds": duration_s}
            raise ValidationError({name: message})
    return _anchored(analysis, kind, change)


def _anchored(analysis: Analysis, kind: str, change: dict[str, Any]) -> dict[str, Any]:
    """Names the target by its middle, where another method version will still find it."""
    if "end" in change and change["end"] <= change["start"]:
        raise ValidationError({"end": _("A turn must end after it starts.")})
    if kind == CorrectionKind.ADD_TURN:
        return change | {"t": (change["start"] + change["end"]) / 2}
    if kind == CorrectionKind.ADD_CONTACT:
        return change
    spans, nothing_there = _targets(analysis, kind, change.get("side"))
    middles = [(start + end) / 2 for start, end in spans if start <= change["t"] <= end]
    if not middles:
        raise ValidationError({"t": nothing_there})
    return change | {"t": round(min(middles, key=lambda middle: abs(middle - change["t"])), 4)}


def _targets(analysis: Analysis, kind: str, side: str | None) -> tuple[list[Any], str]:
    if kind == CorrectionKind.EXCLUDE_WALK:
        walks = analysis.walks.filter(excluded=False).values_list("start_s", "end_s")
        return list(walks), _("There is no walk to exclude at this time.")
    if kind == CorrectionKind.EXCLUDE_STRIDE:
        strides = analysis.strides.filter(side__in=[side, ""]).values_list("start_s", "end_s")
        return list(strides), _("There is no stride of this foot at this time.")
    if kind in (CorrectionKind.MOVE_TURN, CorrectionKind.REMOVE_TURN):
        return [(turn["start"], turn["end"]) for turn in analysis.events["turns"]], _("There is no turn at this time.")
    times = [contact["t"] for contact in analysis.events["initial_contacts"]]
    return [(t - CONTACT_REACH_S, t + CONTACT_REACH_S) for t in times], _("There is no foot contact at this time.")
