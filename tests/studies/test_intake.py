import csv
import datetime
from importlib.resources import files
from pathlib import PurePosixPath

import pytest
from django.core.exceptions import ValidationError

from processing._readers import Peek
from studies.intake.children import children_import
from studies.intake.folder import FolderFile, folder_candidates
from studies.intake.results import walks_import
from tests.support.factories import make_access, make_child, make_result, make_session


@pytest.fixture
def by(db):
    return make_access("clinician")


def table(*lines):
    return [line.split(";") for line in lines]


def published(name):
    return list(csv.reader(files("studies.demo").joinpath("siegen_tables", name).read_text().splitlines()))


def test_children_come_in_as_people_type_them(by):
    rows = table(
        "Our children;;;;;;",
        "Code;Cohort;Sex;Birth month;GMFCS;Matched to;Name",
        "K1;cp;W;23.07.2016;2;k2;never stored",
        ";;;;;;",
        "K2;Typically developing;f;2016-09;;K1;never stored",
    )
    preview = children_import(by=by, table=rows, store=False)
    assert (preview.errors, preview.records, preview.sheet.ignored) == ([], 2, ["Name"])
    assert not by.participants()
    assert children_import(by=by, table=rows, store=True).stored
    case = by.matches().get().case
    assert (case.code, case.sex, case.gmfcs, case.birth_month) == ("K1", "female", "II", datetime.date(2016, 7, 1))


def test_errors_are_listed_by_row_and_nothing_is_stored(by):
    rows = table("code;cohort;gmfcs;consent_date", "A;CP;I;", "a;CP;;", "B;TD;II;", "C;maybe;;", "D;CP;;03/04/2025")
    report = children_import(by=by, table=rows, store=True)
    assert [(error.row, error.column) for error in report.errors] == [
        (3, ""),
        (4, ""),
        (5, "cohort"),
        (6, "consent_date"),
    ]
    assert not report.stored
    assert not by.participants()


@pytest.mark.parametrize("lines", [["a;b", "1;2"], ["code;cohort"], ["code;participant;cohort", "A;A;CP"]])
def test_a_table_of_the_wrong_shape_is_refused_whole(by, lines):
    with pytest.raises(ValidationError):
        children_import(by=by, table=table(*lines), store=True)


def test_the_published_tables_import_as_they_are_and_only_once(by):
    children_import(by=by, table=published("participants.csv"), store=True)
    report = walks_import(by=by, table=published("walks.csv"), method="Thesis", store=True)
    assert (report.errors, report.records) == ([], 24)
    assert any(warning.column == "speed" for warning in report.warnings), "TD6 is listed at 3.9 m/s"
    values = by.counted_recordings().filter(session__participant__code="CP1").order_by("pk")
    pre, post = (recording.current.parameters["attenuation_ml"] for recording in values)
    assert post - pre == pytest.approx(-22.52, abs=0.005)
    assert not by.sessions().exclude(date=None)
    assert len(walks_import(by=by, table=published("walks.csv"), method="Thesis", store=True).errors) == 24


def test_results_name_their_faults_by_row(by):
    make_session(make_child(by.study, "A"), date=datetime.date(2025, 3, 3))
    rows = table(
        "participant;timepoint;walk;date;speed",
        "A;post;1;;1,2",
        "A;post;1;;1,3",
        "A;post;2;;fast",
        "Z;pre;1;;1",
        "A;pre;1;2025-03-04;1",
        "A;later;1;;1",
    )
    errors = walks_import(by=by, table=rows, method="Old", store=True).errors
    assert [(error.row, error.column) for error in errors] == [
        (3, "walk"), (4, "speed"), (5, "participant"), (6, "date"), (7, "timepoint"),
    ]  # fmt: skip
    assert not by.recordings()


def test_a_folder_suggests_only_what_its_names_say_clearly(by):
    children = [make_child(by.study, code) for code in ("CP1", "CP12", "TD-1", "2025")]
    known = make_result(make_session(children[2], "post"), [{"speed": 1.0}])
    on_visit_day = datetime.datetime.combine(known.session.date, datetime.time(9))
    paths = ["2025/CP12_pre.csv", "cp1/Follow-Up/walk.csv", "TD_1.csv", "CP1 and CP12 pre post.csv", "copy.csv"]
    found = [
        FolderFile(PurePosixPath(path), known.sha256 if path == "copy.csv" else path, Peek("plain-table", on_visit_day))
        for path in paths
    ]
    candidates = {str(one.paths[0]): one for one in folder_candidates(by, found, children)}
    assert [(str(candidates[path].child), candidates[path].timepoint) for path in paths] == [
        ("CP12", "pre"), ("CP1", "follow_up"), ("TD-1", "post"), ("None", None), ("None", None),
    ]  # fmt: skip
    assert candidates["copy.csv"].known == known
