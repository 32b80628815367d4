"""Exported tables, read back by other programs' readers."""

import datetime
import io
import re

import openpyxl
import pandas as pd
import pytest

from processing._catalogue import PARAMETERS
from studies.exports.formats import FORMATS
from studies.exports.query import Query
from studies.exports.tables import TABLES
from studies.models import Session, Stride, TherapyBlock, Walk
from studies.models.audit import AuditEntry
from studies.outcomes.changes import Outcomes
from studies.services.consent import participant_withdraw
from studies.services.imports import results_import
from studies.services.review import recording_review
from tests.support.cohorts import make_cohort, measure
from tests.support.factories import make_block, make_child, make_result, make_session
from tests.support.rest import read_labelled

FORMULA = '=HYPERLINK("x"),\n' + "ä€" * 40
CURVE = {"mean": [point / 3 for point in range(101)], "sd": None, "count": 1}


def cells(table):
    """Comparable across formats, which differ in how they type words, booleans, dates and gaps."""

    def plain(value):
        if pd.isna(value) or value == "":
            return None
        if isinstance(value, datetime.date):
            return value.isoformat()[:10]
        if isinstance(value, str):
            return {"true": 1, "false": 0, "1": 1}.get(value, value.removeprefix("'"))
        return pytest.approx(float(value), rel=1e-15)

    return [[plain(value) for value in row] for row in table.astype(object).to_numpy().tolist()]


@pytest.fixture
def cohort(study):
    cases, _controls = make_cohort(study, 5)
    TherapyBlock.objects.filter(participant=cases[0]).update(therapy=FORMULA + "€" * 3)
    visit = make_session(cases[1], "follow_up", scores={"GMFM-66": 61.5})
    analysis = make_result(visit, [{"speed": 1e-7, "cadence": 120}], curves={"sternum_roll": CURVE}).current
    stride = {"analysis": analysis, "start_s": 0, "end_s": 1}
    Stride.objects.create(**stride, number=1, walk=1, side="left", steady=True, parameters={"speed": 0.1 + 0.2})
    Stride.objects.create(**stride, number=2, steady=False, parameters={})
    return cases


@pytest.mark.parametrize("extension", FORMATS)
def test_every_format_holds_the_dashboards_numbers(pi, statistician, cohort, extension):
    changes = Outcomes(pi.access, ["speed"]).changes("speed")
    sessions = statistician.table("sessions", extension).set_index(["participant", "timepoint"])
    verdicts = statistician.table("changes", extension, layout="long", parameter="speed", timepoint="post")
    verdicts = verdicts.set_index("participant")
    for row in changes.rows:
        exported = [sessions.speed[row.child.code, "pre"], sessions.speed[row.child.code, "post"]]
        exported += verdicts.loc[row.child.code, ["change", "mdc95"]].tolist()
        assert exported == pytest.approx([row.pre, row.post, row.change, changes.standard.mdc95], rel=1e-15)
    assert len(changes.rows) == len(verdicts) == 10
    assert sessions.cadence.count() == 1


@pytest.mark.parametrize("layout", ["wide", "long"])
@pytest.mark.parametrize("table", TABLES)
def test_all_formats_agree_cell_by_cell(pi, cohort, table, layout):
    asked = {"layout": layout, "parameter": "speed,cadence,score:GMFM-66", "participant": ["cp1", "CP2", "TD1"]}
    expected = pi.table(table, "parquet", **asked)
    assert len(expected) or table == "estimates"
    for extension in FORMATS.keys() - {"parquet"}:
        found = pi.table(table, extension, **asked)
        assert cells(found) == cells(expected), extension
        assert list(found) == list(expected) or (found.empty and extension == "json")


def test_the_dictionary_explains_every_column_and_names_are_legal(pi, study):
    study.score_names = ["GMFM-66", "GMFM 66", "=1+1", "步行", "A very long name for a score, 40 letters"]
    study.save()
    dictionary = pi.table("dictionary").set_index("column")
    assert dictionary.index.is_unique
    assert dictionary[["label", "definition", "source"]].notna().all(axis=None)
    assert dictionary.unit["speed"] == "m/s"
    for table in TABLES.values():
        for layout in ("wide", "long"):
            names = [column.name for column in table.columns(Query(pi.access, layout=layout))]
            short = dictionary.short_name[names]
            assert short.is_unique
            assert all(re.fullmatch("[a-z]([a-z0-9_]{0,30}[a-z0-9])?", name) for name in short)
    reserved = "all and by eq ge gt le lt ne not or to with byte double float if in int long using"
    assert set(reserved.split()).isdisjoint(dictionary.short_name)
    assert PARAMETERS.keys() <= set(pi.table("sessions"))


@pytest.mark.parametrize("extension", ["sav", "dta"])
def test_spss_and_stata_have_labels(pi, cohort, extension):
    table, facts = read_labelled(pi.download(f"export/sessions.{extension}"), extension)
    assert facts.column_names_to_labels["speed"].endswith("(m/s)")
    assert all(facts.column_labels)
    assert facts.variable_value_labels["timepoint"] == {1: "pre", 2: "post", 3: "follow_up"}
    assert table.therapy[0].startswith(FORMULA)


def test_users_text_is_no_formula(pi, study):
    make_block(make_child(study, "=1+1"), therapy="@SUM(A1)")
    make_session(make_child(study, "<r>&</r>"))
    make_session(study.participants.get(code="=1+1"))
    assert b"'=1+1," in pi.download("export/sessions.csv")
    assert b",'@SUM(A1)," in pi.download("export/sessions.csv")
    sheet = openpyxl.load_workbook(io.BytesIO(pi.download("export/sessions.xlsx"))).active
    assert "=1+1" in [cell.value for cell in sheet["A"]]
    assert "f" not in {cell.data_type for row in sheet for cell in row}


def test_rows_carry_their_context_and_dates_only_for_the_pi(pi, statistician, cohort):
    for table in ("sessions", "walks", "strides", "changes", "curves"):
        rows = statistician.table(table, participant="CP2")
        context = ["cohort", "pair", "block", "origin", "simulated", "method_version", "quality"]
        assert rows[context].drop_duplicates().to_numpy().tolist() == [
            ["CP", cohort[1].match_as_case.pk, 1, "measured", False, 1, "good"]
        ]
        assert rows.timepoint.notna().all()
    visits = statistician.table("sessions", participant="CP2")
    assert (visits.day.tolist(), visits.age_years.tolist()) == ([0, 11, 91], [9.6, 9.7, 9.9])
    assert pi.table("sessions").date[0] == datetime.date(2025, 3, 3)
    assert "date" not in {*visits, *pi.table("sessions", deidentify=True), *statistician.table("dictionary").column}
    assert statistician.table("participants").set_index("participant").matched_to["TD2"] == "CP2"


def test_rejected_only_on_request_and_withdrawn_never(pi, study):
    kept, gone = make_child(study, "kept"), make_child(study, "gone")
    measure(gone, 1, 2)
    participant_withdraw(by=pi.access, participant=gone)
    rejected, post = measure(kept, 10, 20)
    make_result(post.session, [{"attenuation_ml": 21}])
    Walk.objects.create(analysis=rejected.current, number=2, excluded=True, parameters={"attenuation_ml": 99})
    recording_review(by=pi.access, recording=rejected, review="rejected", reason="Fell")

    def values(table="sessions", **query):
        return pi.table(table, layout="long", **query).value.tolist()

    assert values() == values("walks") == [21]
    assert values(include_rejected=True) == [10, 21]
    assert values("walks", include_rejected=True) == [10, 99, 21]
    assert values(include_uncounted=True) == [20, 21]
    assert values(review="rejected") == [10]
    assert values(timepoint="pre") == values(cohort="TD") == values(participant="gone") == []
    for table in TABLES:
        assert b"gone" not in pi.download(f"export/{table}.csv", include_rejected=True, include_uncounted=True)


def test_imported_entered_and_incomparable_values_say_so(pi, study):
    child = make_child(study)
    pre = make_session(child, scores={"TCMS": 30}, is_imported=True)
    results_import(by=pi.access, session=pre, walks={1: {"speed": 1.0}}, method="Paper 2024")
    assert pi.table("participants").origin.tolist() == ["imported"]
    make_result(make_session(child, "post"), [{"speed": 1.2}])
    make_result(Session.objects.get(pk=pre.pk), [{"speed": 0.8}], test="six_minute")
    long = pi.table("sessions", layout="long", timepoint="pre")
    assert long[["parameter", "value", "origin", "test"]].to_numpy().tolist() == [
        ["score:TCMS", 30, "entered", "entered"],
        ["speed", 1.0, "imported", "walk"],
        ["speed", 0.8, "measured", "six_minute"],
    ]
    (change,) = pi.table("changes", "json").itertuples()
    assert (change.speed, change.origin, change.mismatch) == (None, "mixed", "origin")


def test_too_many_rows_for_excel_are_refused_and_only_downloads_are_logged(pi, cohort, monkeypatch):
    monkeypatch.setitem(FORMATS["xlsx"].__dict__, "most_rows", 10)
    assert len(pi.table("participants", "xlsx")) == 10
    refusal = pi.get("export/walks.xlsx")
    assert (refusal.status_code, refusal.json()["code"]) == (409, "too_many_rows")
    assert [entry.after for entry in AuditEntry.objects.filter(action="export")] == [{"what": "participants.xlsx"}]
    monkeypatch.setitem(FORMATS["xlsx"].__dict__, "most_rows", 1)
    assert [pi.get("export/strides.xlsx", participant=code).getvalue()[:2] for code in ("CP1", "CP2")] == [b"PK", b'{"']
