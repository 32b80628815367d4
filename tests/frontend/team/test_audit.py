import csv
import datetime
import io

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from studies.models import Membership
from studies.models.audit import AuditEntry
from studies.services.audit import Event, account_event_log, event_log
from studies.services.members import member_remove, member_update
from studies.services.participants import match_create, participant_enrol, participant_update
from studies.services.sessions import session_create, session_delete, session_update
from tests.support.factories import make_access, make_child, make_result, make_session, make_user


def page(client, pi, **filters):
    return client.get(reverse("team:audit", args=[pi.study.slug]), {"order": "oldest", **filters})


def told(client, pi, **filters):
    return [line.sentence for step in page(client, pi, **filters).context["steps"] for line in step.told]


def exported(client, pi, **filters):
    response = client.get(reverse("team:audit_export", args=[pi.study.slug]), filters)
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def test_rows_that_are_gone_are_still_named(client, pi):
    colleague = make_access("clinician", pi.study, make_user(name="Colleague"))
    child = participant_enrol(by=colleague, code="CP1", cohort="CP")
    visit = session_create(by=colleague, participant=child, timepoint="pre", date=datetime.date(2025, 3, 3))
    session_update(by=colleague, session=visit, height_m=1.25)
    session_delete(by=colleague, session=visit)
    membership = Membership.objects.get(user=colleague.user)
    member_update(by=pi, membership=membership, role="statistician", expires_on=None)
    member_remove(by=pi, membership=membership)
    assert told(client, pi)[2:] == [
        "Colleague joined as clinician",
        "Enrolled CP1",
        "Recorded a visit of CP1 (pre)",
        "Changed a visit of CP1 (pre)",
        "Deleted a visit of CP1 (pre)",
        "Changed the membership of Colleague",
        "Removed Colleague from the study",
    ]
    assert "clinician → statistician" in page(client, pi).text


def test_every_event_has_a_sentence(client, pi):
    for event in set(Event) - {Event.DOWNLOAD, Event.EXPORT, Event.ERASURE}:
        account_event_log(user=pi.user, event=event)
    assert len(set(told(client, pi, kind="sign_ins"))) == len(Event) - 3


def test_filters(client, pi):
    clinician = make_access("clinician", pi.study)
    case = participant_enrol(by=pi, code="CP1", cohort="CP")
    control = participant_enrol(by=clinician, code="TD1", cohort="TD")
    match_create(by=pi, case=case, control=control)
    event_log(by=pi, event=Event.EXPORT, what="walks.csv")
    make_child(make_access().study, "ELSEWHERE")
    assert told(client, pi, child="td1") == ["Enrolled TD1", "Matched CP1 with TD1"]
    assert told(client, pi, who=clinician.user.pk) == ["Enrolled TD1"]
    assert told(client, pi, kind="exports") == ["Exported walks.csv"]
    assert told(client, pi, kind="study") == ["Created the study"]
    assert told(client, pi, until="2020-01-01") == told(client, pi, child="ELSEWHERE") == []
    assert told(client, pi, since="nonsense") == []
    assert {row["child"] for row in exported(client, pi, who=clinician.user.pk)} == {"TD1"}


def test_users_text_stays_text_on_the_page_and_in_the_export(client, pi):
    child = make_child(pi.study, "=1+1", notes="<b>bold</b>")
    participant_update(by=pi, participant=child, notes="@SUM(A1) 5 %(x)s", reason="-2+3")
    assert "<b>bold" not in page(client, pi).text
    (row,) = [row for row in exported(client, pi) if row["action"] == "update"]
    assert (row["actor"], row["child"], row["field"], row["reason"]) == ("The PI", "'=1+1", "notes", "'-2+3")
    assert (row["from"], row["to"]) == ("<b>bold</b>", "'@SUM(A1) 5 %(x)s")
    assert AuditEntry.objects.latest("pk").action == "export"


def test_queries_do_not_grow_with_the_trail(client, pi):
    def queries_after(children):
        for _child in range(children):
            make_result(make_session(make_child(pi.study)), [{"speed": 1.0}])
        page(client, pi)
        with CaptureQueriesContext(connection) as queries:
            page(client, pi)
        return len(queries)

    assert queries_after(1) == queries_after(8)
