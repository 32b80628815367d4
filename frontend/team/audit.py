"""The audit page and its export."""

import csv
import io
from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import Q
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from frontend.errors import refusal
from frontend.forms import DateField
from frontend.team.sentences import actor_of, address_of, reason_of
from frontend.team.story import line_of, steps_of
from frontend.team.values import NOTHING, Change, Names
from frontend.views import page_of, study_view
from studies.access import Access, Permission
from studies.cells import as_text
from studies.models import Participant, User
from studies.models.audit import AuditEntry, AuditQuerySet
from studies.services.audit import Event, event_log

_KINDS: dict[str, tuple[Any, Q]] = {
    "children": (_("Children and visits"), Q(subject__in=["participant", "match", "therapyblock", "session"])),
    "recordings": (_("Recordings and review"), Q(recording__isnull=False) & ~Q(subject="")),
    "consent": (
        _("Consent, withdrawal and erasure"),
        Q(action=Event.ERASURE)
        | Q(
            subject="participant",
            after__has_any_keys=["consent_date", "consent_version", "assent_date", "assent_version", "withdrawn_on"],
        ),
    ),
    "study": (
        _("Settings, reprocessing and lock"),
        Q(recording=None, participant=None, subject__gt="") & ~Q(subject__in=["user", "membership", "invitation"]),
    ),
    "members": (_("Members"), Q(subject__in=["membership", "invitation"])),
    "sign_ins": (_("Sign-ins and credentials"), Q(subject="user")),
    "exports": (_("Downloads and exports"), Q(action__in=[Event.DOWNLOAD, Event.EXPORT])),
}
_WORKER, _PEOPLE = "worker", "people"
_ACTORS = {_WORKER: Q(by_worker=True), _PEOPLE: Q(actor__isnull=False)}
_COLUMNS = [
    "entry",
    "time",
    "actor",
    "actor_email",
    "action",
    "record",
    "record_id",
    "child",
    "what",
    "field",
    "from",
    "to",
    "reason",
]
_CHUNK = 1000


class AuditFilter(forms.Form):
    kind = forms.ChoiceField(
        label=_("What"),
        required=False,
        choices=[("", _("Everything")), *((key, kind[0]) for key, kind in _KINDS.items())],
    )
    who = forms.ChoiceField(label=_("Who"), required=False)
    child = forms.CharField(label=_("Child's code"), required=False, widget=forms.TextInput({"class": "short"}))
    since = DateField(label=_("From"), required=False)
    until = DateField(label=_("Until"), required=False)
    order = forms.ChoiceField(
        label=_("Order"), required=False, choices=[("", _("Newest first")), ("oldest", _("Oldest first"))]
    )

    def __init__(self, data: Any, access: Access) -> None:
        super().__init__(data)
        self.access = access
        self.trail = AuditEntry.objects.filter(study=access.study)
        actors = User.objects.filter(pk__in=self.trail.values("actor")).order_by("name", "email")
        self.fields["who"].choices = [  # type: ignore[attr-defined]
            ("", gettext("Anyone")),
            (_PEOPLE, gettext("People only")),
            *((user.pk, str(user)) for user in actors),
            (_WORKER, gettext("Midline's worker")),
        ]

    def clean_child(self) -> Participant | None:
        code = self.cleaned_data["child"]
        child = self.access.participants().filter(code__iexact=code).first()
        if code and child is None:
            raise forms.ValidationError(gettext("No child has this code."))
        return child

    def entries(self) -> AuditQuerySet:
        """None at all if a filter is faulty, rather than more than was asked for."""
        if not self.is_valid():
            return self.trail.none()
        data, entries = self.cleaned_data, self.trail
        if data["kind"]:
            entries = entries.filter(_KINDS[data["kind"]][1])
        if data["who"]:
            entries = entries.filter(_ACTORS.get(data["who"]) or Q(actor=data["who"]))
        if child := data["child"]:
            entries = entries.about(child)
        if data["since"]:
            entries = entries.filter(at__date__gte=data["since"])
        if data["until"]:
            entries = entries.filter(at__date__lte=data["until"])
        return entries.order_by("pk" if data["order"] else "-pk")


@study_view(Permission.STUDY_MANAGE)
def audit(request: HttpRequest, access: Access) -> HttpResponseBase:
    form = AuditFilter(request.GET, access)
    page = page_of(request, form.entries(), 150)
    return render(request, "team/audit.html", {"form": form, "page": page, "steps": steps_of(list(page))})


@study_view(Permission.STUDY_MANAGE)
def audit_export(request: HttpRequest, access: Access) -> HttpResponseBase:
    form = AuditFilter(request.GET, access)
    if not form.is_valid():
        message = gettext("A filter is faulty. Go back to the audit trail and correct it.")
        return refusal(request, status=400, title=gettext("That did not work"), message=message)
    name = f"{access.study.slug}-audit.csv"
    event_log(by=access, event=Event.EXPORT, what=name)
    return StreamingHttpResponse(
        _csv_chunks(form.entries()),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, name) or ""},
    )


def _csv_chunks(entries: AuditQuerySet) -> Iterator[str]:
    """Oldest first, one row for each changed value. The byte-order mark tells Excel that it is UTF-8."""
    yield "\N{BYTE ORDER MARK}" + _csv([_COLUMNS])
    last_pk = 0
    while chunk := list(entries.filter(pk__gt=last_pk).order_by("pk")[:_CHUNK]):
        names = Names(chunk)
        yield _csv([row for entry in chunk for row in _rows(entry, names)])
        last_pk = chunk[-1].pk


def _rows(entry: AuditEntry, names: Names) -> Iterator[list[str]]:
    line = line_of(entry, names)
    when = timezone.localtime(entry.at).isoformat(timespec="seconds")
    who = [actor_of(entry, names), address_of(entry, names)]
    child = str(names.row(Participant, entry.participant_id) or "")
    what = [entry.action, entry.subject, entry.subject_pk, child, line.sentence]
    for change in line.changes or [Change("", "", "", "")]:
        values = ["" if value == NOTHING else value for value in (change.old, change.new)]
        yield [str(entry.pk), when, *who, *what, change.column, *values, reason_of(entry)]


def _csv(rows: list[list[str]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, quoting=csv.QUOTE_ALL).writerows([as_text(cell) for cell in row] for row in rows)
    return buffer.getvalue()
