from datetime import date, datetime

import pytest

from processing._errors import InputError
from processing._readers import parse_number, read_rows, started_at_from_name
from processing._readers.numbers import parse_numbers
from tests.support.recording_files import write_csv, write_xlsx

ROWS = [["code", "note", "height"], ["CP 01", "läuft; links, rechts\nlangsam", "1,32"], ["", "", ""], ["007", "", ""]]


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_text_tables_keep_their_text_and_row_numbers(separator, encoding, tmp_path):
    assert read_rows(write_csv(tmp_path / "a.csv", [*ROWS, [], []], encoding, separator=separator)) == ROWS


def test_one_column_is_not_split_at_its_spaces(tmp_path):
    rows = [["participant code"], ["CP 01"], ["CP 02"]]
    assert read_rows(write_csv(tmp_path / "a.csv", rows)) == rows


def test_a_workbook_gives_dates_as_iso_and_whole_numbers_plain(tmp_path):
    path = write_xlsx(
        tmp_path / "a.xlsx", Empty=[], Children=[[], ["born", "gmfcs"], [date(2016, 3, 1), 2.0], [0.1 + 0.2, True]]
    )
    assert read_rows(path) == [["", ""], ["born", "gmfcs"], ["2016-03-01", "2"], ["0.3", "True"]]


@pytest.mark.parametrize(("content", "reason"), [(b"", "is empty"), (b"\x89PNG\x00\x00\x01", "not a table")])
def test_what_is_no_table_is_refused(content, reason, tmp_path):
    (tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(InputError, match=reason):
        read_rows(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,32", 1.32),
        (" −1.5e2 ", -150),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1,234", 1.234),
        ("'12", 12),
        ("(1.5)", -1.5),
    ]
    + [(text, None) for text in ("", "nan", "inf", "1_0", "1,2,3", "1 2", "12 kg")],
)
def test_parse_number(text, number):
    assert parse_number(text) == number


def test_a_comma_groups_only_where_the_whole_column_agrees():
    assert parse_numbers(["992", "1,000", "1,008"], decimal=".").tolist() == [992, 1000, 1008]
    assert parse_numbers(["0,992", "1,000"], decimal=".").tolist() == [0.992, 1]


@pytest.mark.parametrize(
    ("name", "moment"),
    [
        ("20240131-093000_Walk-TD.xlsx", datetime(2024, 1, 31, 9, 30)),
        ("LFemur_20210820_202113_831.csv", datetime(2021, 8, 20, 20, 21, 13)),
        ("CP01 2024-01-31 09.30.csv", datetime(2024, 1, 31, 9, 30)),
        ("Gang 31.01.2024.xls", datetime(2024, 1, 31)),
        ("20240131-996100.csv", datetime(2024, 1, 31)),
        ("20241331_Walk.csv", None),
        ("MT_012005D6_031-000_00B421AF.txt", None),
    ],
)
def test_started_at_from_name(name, moment):
    assert started_at_from_name(name) == moment
