"""One sentence for each audit entry, in the clinic's words. The page puts the actor's name before it."""

from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from frontend.team.values import Names, model_of, value_of
from studies.models import Participant, User
from studies.models.audit import AuditEntry
from studies.services.audit import Event
from studies.services.erasure import Ground

_EVENTS: dict[str, Any] = {
    Event.DOWNLOAD: _("Downloaded %(what)s"),
    Event.EXPORT: _("Exported %(what)s"),
    Event.ERASURE: _("Erased all data of a child"),
    Event.SIGN_IN: _("Signed in"),
    Event.SIGN_IN_FAILED: _("A sign-in to this account failed"),
    Event.SIGN_OUT: _("Signed out"),
    Event.PASSWORD_CHANGED: _("Set a new password"),
    Event.RESET_LINK_MADE: _("Made a link to a new password for %(account)s"),
    Event.TOTP_ADDED: _("Turned on two-factor sign-in"),
    Event.TOTP_REMOVED: _("Turned off two-factor sign-in for %(account)s"),
    Event.TOKEN_MADE: _("Made a personal token"),
    Event.TOKEN_REVOKED: _("Revoked a personal token"),
}

_ANY = object()
# An update that sets this column to this value is told as the act that it was. The first match wins.
_ACTS: list[tuple[str, str, Any, Any]] = [
    ("study", "state", "locked", _("Locked the study")),
    ("study", "state", "open", _("Unlocked the study")),
    ("study", "require_mfa", True, _("Made two-factor sign-in a requirement")),
    ("study", "require_mfa", False, _("Stopped requiring two-factor sign-in")),
    ("invitation", "state", "accepted", _("Accepted the invitation for %(email)s")),
    ("invitation", "state", "revoked", _("Revoked the invitation for %(email)s")),
    ("participant", "withdrawn_on", None, _("Took %(child)s back into the study")),
    ("participant", "withdrawn_on", _ANY, _("Withdrew %(child)s from the study")),
    ("recording", "session_id", _ANY, _("Moved recording %(recording)s to another visit")),
    ("recording", "review", "accepted", _("Accepted recording %(recording)s of %(child)s")),
    ("recording", "review", "rejected", _("Rejected recording %(recording)s of %(child)s")),
    ("recording", "review", "unreviewed", _("Took back the review of recording %(recording)s of %(child)s")),
    ("recording", "chosen", True, _("Chose recording %(recording)s of %(child)s as the one that counts")),
    ("recording", "reader_answers", _ANY, _("Answered questions about recording %(recording)s of %(child)s")),
    ("recording", "status", "failed", _("Could not analyse recording %(recording)s of %(child)s")),
    ("recording", "status", "needs_input", _("Asked about the file of recording %(recording)s of %(child)s")),
    ("recording", "status", "queued", _("Asked for a new analysis of recording %(recording)s of %(child)s")),
    ("recording", "status", "processing", _("Began to analyse recording %(recording)s of %(child)s")),
    ("correction", "undone", True, _("Undid a correction to recording %(recording)s of %(child)s: %(kind)s")),
    ("reprocessing", "state", "adopted", _("Adopted the results of reprocessing %(pk)s")),
    ("reprocessing", "state", "discarded", _("Discarded the results of reprocessing %(pk)s")),
]
_ROWS: dict[tuple[str, str], Any] = {
    ("user", "insert"): _("Created the account of %(account)s"),
    ("user", "update"): _("Changed the account of %(account)s"),
    ("study", "insert"): _("Created the study"),
    ("study", "update"): _("Changed the study's settings"),
    ("invitation", "insert"): _("Invited %(email)s"),
    ("membership", "insert"): _("%(user_id)s joined as %(role)s"),
    ("membership", "update"): _("Changed the membership of %(user_id)s"),
    ("membership", "delete"): _("Removed %(user_id)s from the study"),
    ("participant", "insert"): _("Enrolled %(child)s"),
    ("participant", "update"): _("Changed the record of %(child)s"),
    ("match", "insert"): _("Matched %(case_id)s with %(control_id)s"),
    ("match", "delete"): _("Ended the match of %(case_id)s with %(control_id)s"),
    ("therapyblock", "insert"): _("Added therapy block %(number)s for %(child)s"),
    ("therapyblock", "update"): _("Changed therapy block %(number)s of %(child)s"),
    ("therapyblock", "delete"): _("Deleted therapy block %(number)s of %(child)s"),
    ("session", "insert"): _("Recorded a visit of %(child)s (%(timepoint)s)"),
    ("session", "update"): _("Changed a visit of %(child)s (%(timepoint)s)"),
    ("session", "delete"): _("Deleted a visit of %(child)s (%(timepoint)s)"),
    ("recording", "insert"): _("Added recording %(recording)s for %(child)s"),
    ("recording", "update"): _("Updated recording %(recording)s of %(child)s"),
    ("recordingfile", "insert"): _("Uploaded the file %(name)s"),
    ("correction", "insert"): _("Corrected recording %(recording)s of %(child)s: %(kind)s"),
    ("analysis", "insert"): _("Analysed recording %(recording)s of %(child)s"),
    ("threshold", "insert"): _("Entered a cited threshold for %(parameter)s"),
    ("threshold", "delete"): _("Removed the cited threshold for %(parameter)s"),
    ("pairing", "insert"): _("Attached an optical recording to recording %(recording)s of %(child)s"),
    ("pairing", "delete"): _("Detached the optical recording from recording %(recording)s of %(child)s"),
    ("trainedmodel", "insert"): _("Asked for a model to be trained: %(kind)s, version %(number)s"),
    ("trainedmodel", "update"): _("Trained a model: %(kind)s, version %(number)s"),
    ("reprocessing", "insert"): _("Started reprocessing %(pk)s"),
}
_IMPORTED = _("Imported the values of recording %(recording)s of %(child)s")
_OTHER_ROWS: dict[str, Any] = {
    "insert": _("Added: %(thing)s %(pk)s"),
    "update": _("Changed: %(thing)s %(pk)s"),
    "delete": _("Deleted: %(thing)s %(pk)s"),
}
_BOOKKEEPING = {"status", "problem", "current_id", "counts", "started_at", "test"}


class _Facts(dict[str, Any]):
    """What a sentence can name: these keys, and any column of its entry."""

    def __init__(self, entry: AuditEntry, names: Names) -> None:
        model = model_of(entry.subject)
        super().__init__(
            child=names.of(Participant, entry.participant_id),
            recording=entry.recording_id,
            pk=entry.subject_pk,
            thing=model._meta.verbose_name if model else entry.subject,
            account=names.of(User, int(entry.subject_pk)) if entry.subject == "user" else "",
        )
        self.entry, self.names = entry, names

    def __missing__(self, column: str) -> str:
        return value_of(self.entry, column, self.names)


def sentence_of(entry: AuditEntry, names: Names) -> str:
    return str(_act(entry) or _EVENTS.get(entry.action) or _row_template(entry)) % _Facts(entry, names)


def is_act(entry: AuditEntry) -> bool:
    """Whether its sentence says all that matters, so that the values can stay folded away."""
    return entry.action != "update" or (_act(entry) is not None and "session_id" not in entry.after)


def is_bookkeeping(entry: AuditEntry) -> bool:
    """Whether it merely follows from something else in its step, as a recording's status follows a correction."""
    if (entry.subject, entry.action) != ("recording", "update"):
        return False
    return set(entry.after) <= _BOOKKEEPING or entry.after == {"chosen": False}


def actor_of(entry: AuditEntry, names: Names) -> str:
    if entry.actor_id and not entry.by_worker:
        return names.of(User, entry.actor_id)
    return gettext("Midline's worker") if entry.by_worker else gettext("System")


def address_of(entry: AuditEntry, names: Names) -> str:
    """People choose their own names, so only the address tells two of them apart for certain."""
    return names.row(User, entry.actor_id).email if entry.actor_id else ""


def reason_of(entry: AuditEntry) -> str:
    return str(Ground(entry.after["ground"]).label) if entry.action == Event.ERASURE else entry.reason


def _act(entry: AuditEntry) -> Any:
    if entry.action == "update":
        for subject, column, value, template in _ACTS:
            if subject == entry.subject and column in entry.after and value in (_ANY, entry.after[column]):
                return template
    return None


def _row_template(entry: AuditEntry) -> Any:
    if entry.subject == "analysis" and entry.after.get("origin") == "imported":
        return _IMPORTED
    return _ROWS.get((entry.subject, entry.action)) or _OTHER_ROWS[entry.action]
