"""However people save a table, it gives what the clean one gives."""

import csv
import gzip
from datetime import datetime, timedelta

import numpy as np
import pytest
import xlwt

from processing._errors import InputError, NeedsInput
from processing._readers import read
from tests.support.recording_files import (
    EPOCH_US,
    LABELS,
    as_text,
    clinic_rows,
    clinic_values,
    codes,
    plain_rows,
    signals,
    timed_rows,
    values_of,
    write_csv,
    write_xlsx,
)

CLEAN = clinic_values()
STEPS = np.arange(len(CLEAN))
START = datetime(2023, 7, 17, 8, 45, 59)


def assert_clean(recording, tolerance=1e-9):
    assert recording.rate_hz == 128
    assert list(recording.by_site) == list(LABELS.values())
    np.testing.assert_allclose(values_of(recording), CLEAN, atol=tolerance)


def with_header(change):
    rows = timed_rows()
    return [list(map(change, rows[0])), *rows[1:]]


STYLES = {
    "german": {"separator": ";", "decimal": ",", "ending": "\r\n"},
    "semicolons": {"separator": ";"},
    "tabs": {"separator": "\t", "decimal": ","},
    "spaces": {"separator": " "},
    "quoted": {"quoting": csv.QUOTE_ALL},
    "quoted commas": {"decimal": ","},
    "old mac": {"ending": "\r"},
    "doubled returns": {"ending": "\r\r\n"},
    **{name: {"encoding": name} for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")},
}
SHAPES = {
    "upper case": lambda: with_header(str.upper),
    "lower case": lambda: with_header(str.lower),
    "padded": lambda: with_header(lambda name: f"  {name} "),
    "spaced": lambda: with_header(lambda name: name.replace("_", " ").replace("Foot", " Foot").replace("cc", "cc ")),
    "titles": lambda: [["Ganganalyse, Müller; 3"], [], ["Date", "17.07.2023"], *timed_rows()],
    "empty rows": lambda: [line for row in timed_rows() for line in (row, [""] * 25)] + [[]] * 20,
    "extra columns": lambda: [
        ["Note", *row, "Temp"] if n == 0 else ["a, b", *row, 21.5] for n, row in enumerate(timed_rows())
    ],
    "indented": lambda: [["", "", *row] for row in timed_rows()],
    "footer": lambda: [*timed_rows(), [], ["Mean", *CLEAN.mean(axis=0).tolist()]],
    "reversed columns": lambda: [
        [row[0], *np.array(row[1:], dtype=object).reshape(4, 6)[:, ::-1].flat] for row in timed_rows()
    ],
    "newest first": lambda: timed_rows()[:1] + timed_rows()[:0:-1],
    "text numbers": lambda: [[f" {cell} ".replace(".", ",") for cell in row] for row in timed_rows()],
}


@pytest.mark.parametrize("style", STYLES)
def test_text_styles(style, tmp_path):
    assert_clean(read(write_csv(tmp_path / "walk.csv", timed_rows(), **STYLES[style])))


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_in_windows_text(shape, tmp_path):
    assert_clean(read(write_csv(tmp_path / "walk.csv", SHAPES[shape](), encoding="cp1252", separator=";", decimal=",")))


@pytest.mark.parametrize("shape", ["titles", "empty rows", "indented", "text numbers"])
def test_shapes_in_a_workbook_with_more_sheets(shape, tmp_path):
    path = write_xlsx(tmp_path / "walk.xlsx", Notes=[["barefoot"]], Data=SHAPES[shape](), Empty=[])
    assert_clean(read(path))


def test_old_excel(tmp_path):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Walk")
    for number, row in enumerate(timed_rows()):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    workbook.save(tmp_path / "walk.xls")
    assert_clean(read(tmp_path / "walk.xls"))


def test_gzip_and_excels_separator_line(tmp_path):
    (tmp_path / "walk.gz").write_bytes(gzip.compress(f"sep=;\n{as_text(timed_rows(), ';')}".encode()))
    assert_clean(read(tmp_path / "walk.gz"))


@pytest.mark.parametrize("units", [("", ""), (" (g)", " [°/s]"), ("_g", "_dps")])
def test_g_and_degrees(units, tmp_path):
    rows = clinic_rows(CLEAN / np.tile(np.repeat([9.80665, np.pi / 180], 3), 4), (STEPS / 128).tolist())
    rows[0][1:] = [name + units["Gyr" in name] for name in rows[0][1:]]
    recording = read(write_csv(tmp_path / "walk.csv", rows, encoding="cp1252"))
    assert_clean(recording)
    assert ("units_inferred" in codes(recording)) == (units == ("", ""))


def moments(pattern, cut=0):
    return [(text := (START + timedelta(seconds=step / 128)).strftime(pattern))[: len(text) - cut] for step in STEPS]


TIMES = {
    "ms": ("Time (ms)", STEPS * 1000 / 128),
    "unnamed ms": ("Zeit", STEPS * 1000 / 128 + 5000),
    "an unknown name": ("Chrono", STEPS / 128),
    "whole ms": ("time_ms", np.rint(STEPS * 1000 / 128)),
    "µs": ("Timestamp", np.rint(STEPS * 1e6 / 128)),
    "two decimals": ("t", np.round(STEPS / 128, 2)),
    "epoch s": ("Time", EPOCH_US / 1e6 + STEPS / 128),
    "epoch ms": ("Time", EPOCH_US / 1e3 + STEPS * 1000 / 128),
    "epoch µs in 15 digits": ("Time", np.round(EPOCH_US + STEPS * 1e6 / 128, -1)),
    "epoch ns": ("time", EPOCH_US * 1000 + STEPS * 7_812_500),
    "a device's µs that look like an epoch": ("Timestamp", 1_689_576_336 + np.rint(STEPS * 1e6 / 128)),
    "serial date": ("Time", 45124.365 + STEPS / 128 / 86400),
    "iso": ("Timestamp", moments("%Y-%m-%dT%H:%M:%S.%f")),
    "german": ("Uhrzeit", moments("%d.%m.%Y %H:%M:%S,%f", 3)),
    "minutes": ("Time", moments("%M:%S.%f", 4)),
    "jitter": ("Time", STEPS / 128 + np.random.default_rng(1).uniform(-0.002, 0.002, len(STEPS))),
}


@pytest.mark.parametrize("kind", TIMES)
def test_time_columns(kind, tmp_path):
    name, time = TIMES[kind]
    assert_clean(read(write_csv(tmp_path / "walk.csv", clinic_rows(CLEAN, np.asarray(time).tolist(), name))))


def test_a_column_that_rises_again_and_again_is_no_time(tmp_path):
    path = write_csv(tmp_path / "walk.csv", clinic_rows(CLEAN, (STEPS % 100 / 100).tolist(), "Phase"))
    assert_clean(read(path, rate_hz=128))


def test_dates_in_a_workbook(tmp_path):
    time = [START + timedelta(seconds=step / 128) for step in STEPS]
    recording = read(write_xlsx(tmp_path / "walk.xlsx", Data=clinic_rows(CLEAN, time)))
    assert_clean(recording)
    assert recording.started_at == START


@pytest.mark.parametrize(
    "time",
    [
        None,
        ["1.68958E+15"] * 384,
        ["1.68958E+15"] * 100 + ["1.68959E+15"] * 284,
        moments("%d.%m.%Y %H:%M"),
        STEPS.tolist(),
    ],
    ids=["none", "rounded away", "rounded with one tick", "whole minutes", "row numbers"],
)
def test_without_usable_times_the_rate_is_the_protocols_or_asked_for(time, tmp_path):
    path = write_csv(tmp_path / "walk.csv", clinic_rows(CLEAN, time))
    with pytest.raises(NeedsInput) as asked:
        read(path)
    assert [(question.kind, question.suggestion) for question in asked.value.questions] == [("rate_hz", "128")]
    assert "S13578_Sternum_Acc0" in asked.value.preview[0]
    assert_clean(assumed := read(path, assumed_rate_hz=128))
    assert_clean(entered := read(path, rate_hz=128))
    assert (codes(assumed), codes(entered)) == (["rate_assumed"], ["rate_entered"])


@pytest.mark.parametrize("write", [write_csv, lambda path, rows: write_xlsx(path.with_suffix(".xlsx"), Data=rows)])
@pytest.mark.parametrize(("columns", "unit"), [([1], " m/s²"), ([4], "°/s"), (range(99), " g")])
def test_units_typed_beside_the_numbers_are_named_as_the_cause(write, columns, unit, tmp_path):
    header, *rows = timed_rows()
    typed = [[f"{cell}{unit}" if column in columns else cell for column, cell in enumerate(row)] for row in rows]
    with pytest.raises(InputError, match=f"units beside its numbers, as in “{typed[0][columns[0]]}”"):
        read(write(tmp_path / "walk.csv", [header, *typed]))


@pytest.mark.parametrize("write", [write_csv, lambda path, rows: write_xlsx(path.with_suffix(".xlsx"), Data=rows)])
@pytest.mark.parametrize(("unit", "per_s", "mark"), [(" s", 1, "."), (" Sek", 1, ","), ("ms", 1000, ".")])
def test_times_with_their_unit_beside_them_give_the_rate(write, unit, per_s, mark, tmp_path):
    time = [f"{step * per_s / 128}{unit}".replace(".", mark) for step in STEPS]
    assert_clean(read(write(tmp_path / "walk.csv", clinic_rows(CLEAN, time)), assumed_rate_hz=100))


def test_units_in_a_column_that_is_not_read_do_no_harm(tmp_path):
    header, *rows = timed_rows()
    assert_clean(read(write_csv(tmp_path / "walk.csv", [[*header, "Walkway"], *([*row, "5 m"] for row in rows)])))


def test_whole_seconds_warn_of_a_wrong_protocol(tmp_path):
    path = write_csv(tmp_path / "walk.csv", clinic_rows(CLEAN.repeat(2, axis=0), (np.arange(768) // 128).tolist()))
    assert codes(read(path, assumed_rate_hz=100)) == ["rate_assumed", "rate_conflict"]


def test_the_files_own_rate_comes_first(tmp_path):
    recording = read(write_csv(tmp_path / "walk.csv", timed_rows()), rate_hz=50, assumed_rate_hz=60)
    assert (recording.rate_hz, codes(recording)) == (128, [])


@pytest.mark.parametrize("hole", ["", "NaN", "#N/A", "-", "inf", -99999.0])
def test_an_empty_cell_is_interpolated_and_counted(hole, tmp_path):
    rows = clinic_rows()
    rows[11][6] = rows[12][6] = hole
    recording = read(write_csv(tmp_path / "walk.csv", rows), rate_hz=128)
    assert_clean(recording, tolerance=0.02)
    assert recording.by_site["lumbar"].filled.nonzero()[0].tolist() == [10, 11]
    assert (recording.by_site["sternum"].filled, recording.gaps) == (None, ())


@pytest.mark.parametrize("how", ["rows removed", "rows emptied", "counter"])
def test_a_long_gap_keeps_its_length(how, tmp_path):
    rows = {
        "rows removed": timed_rows(),
        "rows emptied": clinic_rows(),
        "counter": clinic_rows(CLEAN, STEPS, "Sample"),
    }[how]
    rows[129:193] = [[""] * 24] * 64 if how == "rows emptied" else []
    recording = read(write_csv(tmp_path / "walk.csv", rows), rate_hz=128)
    assert recording.gaps == tuple((label, (1.0, 1.5)) for label in LABELS)
    np.testing.assert_allclose(values_of(recording)[192:], CLEAN[192:])


def test_a_reading_that_a_stalled_sensor_repeats_is_a_gap(tmp_path):
    values = CLEAN.copy()
    values[128:193, :6] = [3.0, 2.0, 12.0, 0.5, 0.5, 0.5]
    recording = read(write_csv(tmp_path / "walk.csv", clinic_rows(values)), rate_hz=128)
    assert recording.gaps == ((next(iter(LABELS)), pytest.approx((1.0, 1.5), abs=0.01)),)


def test_a_row_of_sums_and_a_note_below_are_no_samples(tmp_path):
    rows = [*clinic_rows(), ["Total", *CLEAN.sum(axis=0).tolist()[1:]], ["checked"]]
    assert_clean(read(write_csv(tmp_path / "walk.csv", rows), rate_hz=128))


def test_a_stray_quote_swallows_no_rows(tmp_path):
    lines = as_text([[*row, "-"] for row in clinic_rows()]).splitlines()
    lines[5], lines[200] = lines[5][:-1] + '"5', lines[200] + '"'
    (tmp_path / "walk.csv").write_text("\n".join(lines))
    assert_clean(read(tmp_path / "walk.csv", rate_hz=128))


def test_a_sensor_with_empty_columns_is_missing(tmp_path):
    rows = [timed_rows()[0], *([row[0], *[""] * 6, *row[7:]] for row in timed_rows()[1:])]
    recording = read(write_csv(tmp_path / "walk.csv", rows))
    assert [(finding.code, finding.site) for finding in recording.findings] == [("sensor_missing", "sternum")]


def test_two_tests_in_one_table_are_refused(tmp_path):
    with pytest.raises(InputError, match="more than one test"):
        read(write_csv(tmp_path / "walk.csv", timed_rows() + timed_rows()[1:]))


def test_points_that_german_excel_took_for_grouping_are_refused(tmp_path):
    rows = clinic_rows()
    rows[1:] = [
        [f"{round(cell * 1e6):,}".replace(",", ".") if abs(cell) >= 1 else str(cell) for cell in row]
        for row in rows[1:]
    ]
    with pytest.raises(InputError, match="decimal mark"):
        read(write_csv(tmp_path / "walk.csv", rows, separator=";"), rate_hz=128)


@pytest.mark.parametrize("seed", range(40))
def test_any_rate_with_lost_rows_and_rounded_times_keeps_every_sample_in_its_place(seed, tmp_path):
    rng = np.random.default_rng(seed)
    rate_hz = rng.choice([50, 60, 75, 100, 102.4, 128, 148.148, 200, 256, 400])
    values = signals(1500, seed, rate_hz)
    kept = np.ones(1500, dtype=bool)
    for start in rng.integers(5, 1400, rng.integers(0, 6)):
        kept[start : start + rng.choice([1, 2, 5, 60])] = False
    time_s = np.round(
        rng.uniform(0, 500) + np.arange(1500) / rate_hz, rng.choice([4, 6] if rate_hz > 200 else [3, 4, 6])
    )
    recording = read(write_csv(tmp_path / "walk.csv", plain_rows(values[kept], time_s[kept])))
    assert recording.rate_hz == pytest.approx(rate_hz, rel=2e-4)
    np.testing.assert_allclose(values_of(recording)[kept], values[kept])
    assert kept.all() or (recording.sensors[0].filled == ~kept).all()


@pytest.mark.parametrize("kind", ["batches", "drift", "half lost"])
def test_an_uneven_clock_is_followed(kind, tmp_path):
    rng = np.random.default_rng(0)
    true_s = {
        "batches": np.arange(2000) / 100,
        "drift": np.cumsum(np.linspace(0.009, 0.011, 2000)) - 0.009,
        "half lost": np.flatnonzero(np.append(True, rng.random(3000) < 0.55)) / 100,
    }[kind]
    stamps = np.arange(2000) // 4 * 0.04 + np.arange(2000) % 4 * 1e-4 if kind == "batches" else true_s
    values = signals(len(true_s))
    values[:, 1] = np.sin(true_s)
    recording = read(write_csv(tmp_path / "walk.csv", plain_rows(values, stamps)))
    assert recording.rate_hz == pytest.approx(100, rel=0.01)
    sensor, time_s = recording.sensors[0], np.arange(recording.samples) / recording.rate_hz
    known = slice(None) if sensor.filled is None else ~sensor.filled
    np.testing.assert_allclose(sensor.acc_mps2[known, 1], np.sin(time_s[known]), atol=0.01)
