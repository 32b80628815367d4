import json

import pytest

from studies.models.audit import AuditEntry
from tests.support.factories import make_child, make_session


def test_a_pair_is_enrolled_with_the_least_that_is_needed(clinician, statistician):
    case = clinician.post(
        "participants/", code="CP01", cohort="cp", sex="F", gmfcs=2, birth_month="2016-07-19", consent_date="2025-02-17"
    ).json()
    assert [case[name] for name in ("sex", "gmfcs", "birth_month", "subtype")] == ["female", "II", "2016-07", None]
    control = clinician.post("participants/", code="TD01", cohort="TD").json()
    assert (case["has_consent"], control["has_consent"]) == (True, False)
    match = clinician.post("matches/", case="cp01", control=control["id"]).json()
    assert (match["case"], match["control"]) == ("CP01", "TD01")
    block = clinician.post("therapy-blocks/", participant="CP01", therapy="Vojta").json()
    visit = clinician.post("sessions/", participant="CP01", timepoint="pre", date="2025-03-03", scores={"TCMS": 31})
    assert (visit.status_code, visit.json()["block"]) == (201, block["id"])

    (shown,) = statistician.rows("sessions/", participant="cp01", timepoint="pre", cohort="CP", block=block["id"])
    assert (shown["age_years"], shown["day"], shown["scores"]) == (8.6, 0, {"TCMS": 31})
    assert visit.json().keys() - shown.keys() == {"date", "notes"}
    assert statistician.rows("sessions/", timepoint="post") == statistician.rows("matches/", participant="x") == []
    assert statistician.get("participants/TD01/").json()["matched_to"] == "CP01"
    assert clinician.send("DELETE", f"therapy-blocks/{block['id']}/").status_code == 409
    assert clinician.send("DELETE", f"sessions/{shown['id']}/").status_code == 204


def test_an_edit_changes_only_what_it_names_and_cannot_overwrite_another(clinician, study):
    path = f"participants/{make_child(study, gmfcs='I').pk}/"
    edited = clinician.patch(path, gmfcs=None, version=1, reason="Not assessed").json()
    assert (edited["gmfcs"], edited["sex"], edited["version"]) == (None, "female", 2)
    entry = AuditEntry.objects.filter(subject="participant").latest("pk")
    assert (entry.actor, entry.reason) == (clinician.access.user, "Not assessed")
    assert clinician.patch(path, gmfcs="II", version=1).json()["code"] == "edited_meanwhile"
    assert clinician.patch(path, **edited).json() == edited


def test_what_has_a_service_of_its_own_cannot_be_patched(pi, study):
    before = pi.get("").json()
    assert pi.patch("", state="locked", require_mfa=True, analysis_settings={}).json() == before
    assert pi.patch(f"participants/{make_child(study).pk}/", withdrawn_on="2025-03-03").json()["withdrawn_on"] is None


def test_a_number_that_could_be_a_code_never_means_another_child(clinician, study):
    first = make_child(study)
    visit = {"timepoint": "follow_up", "date": "2025-03-03"}
    assert clinician.post("sessions/", participant=str(first.pk), **visit).json()["participant"] == first.code
    numbered = make_child(study, str(first.pk))
    assert clinician.post("sessions/", participant=str(first.pk), **visit).json()["participant"] == numbered.code
    for unclear in (first.pk, str(numbered.pk)):
        assert clinician.post("sessions/", participant=unclear, **visit).json()["fields"].keys() == {"participant"}


def test_pages_neither_repeat_nor_skip_while_rows_come_and_go(pi, study):
    children = [make_child(study) for _ in range(5)]
    expected, seen = [child.pk for child in children], []
    page = pi.get("participants/", page_size=2).json()
    children[0].delete()
    expected.append(make_child(study).pk)
    while True:
        seen += [row["id"] for row in page["results"]]
        if not page["next"]:
            break
        page = pi.client.get(page["next"]).json()
    assert seen == expected


def test_studies_and_the_catalogue(pi, clinician, study):
    assert pi.post("/api/v1/studies/", slug="new", name="New", simulated=True).json()["role"] == "pi"
    assert [row["slug"] for row in pi.rows("/api/v1/studies/")] == [study.slug, "new"]
    assert clinician.rows("/api/v1/studies/") == [{"slug": study.slug, "name": study.name, "role": "clinician"}]
    assert pi.patch("", walkway_m=7).json()["walkway_m"] == 7
    assert pi.patch("", walkway_m=0).status_code == pi.patch("", slug="other").status_code == 400
    assert {row["key"]: row["unit"] for row in pi.rows("/api/v1/parameters/")}["cadence"] == "steps/min"


def test_a_slash_or_an_accept_header_makes_no_difference(pi):
    assert pi.post("participants", code="A", cohort="CP").status_code == 201
    assert pi.download("export/participants.csv/") == pi.download("export/participants.csv")
    for accept in ("text/html", "text/csv", "nonsense"):
        assert pi.client.get(pi.url("participants/?format=json"), headers={"Accept": accept}).json()["count"] == 1


@pytest.mark.parametrize(
    "path", ["nothing/", "export/secrets.csv", "participants/%00/", f"sessions/{10**30}/", "/api/v1/"]
)
def test_what_is_not_there_has_the_one_error_shape(pi, path):
    answer = pi.get(path)
    assert (answer.status_code, answer.json().keys()) == (404, {"detail", "code"})


ODD = [
    None,
    True,
    "",
    "\0",
    "\ud800",
    "x" * 5000,
    10**400,
    -1,
    1e308,
    [],
    [[]],
    {"a": {"\0": 1}},
    {"a": "b"},
    "0001-01-01",
]


def test_no_odd_value_in_any_field_is_a_server_error(pi, study):
    visit = make_session(make_child(study))
    block = pi.post("therapy-blocks/", participant=visit.participant.code, therapy="Vojta").json()["id"]
    for path in ("", f"participants/{visit.participant_id}/", f"sessions/{visit.pk}/", f"therapy-blocks/{block}/"):
        names = list(pi.get(path).json())
        for value in ODD:
            body = dict.fromkeys(names, value)
            while faulty := body.keys() & (answer := pi.send("PATCH", path, **body)).json().get("fields", {}).keys():
                body = dict.fromkeys(body.keys() - faulty, value)  # so that the rest get as far as the service
            assert answer.status_code in (200, 400, 409)
    for body in ("[1]", "{", "[" * 100_000, '{"code": NaN}', b"\xff", json.dumps({"notes": "x" * 2**21})):
        assert pi.client.post(pi.url("participants/"), body, "application/json").json()["code"] == "parse_error"
