"""Oversized, linked, broken and wrong files get one sentence, and cost little."""

import gzip
import tracemalloc
import zipfile

import h5py
import numpy as np
import pytest
import xlsxwriter

from processing._errors import InputError
from processing._readers import limits, read
from tests.support.recording_files import (
    as_text,
    plain_rows,
    signals,
    timed_rows,
    write_csv,
    write_opal,
    write_xlsx,
    write_zip,
)

ACC = "Sensors/XI-004050/Accelerometer"


def assert_refused_cheaply(path, reason, **answers):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=reason):
            read(path, **answers)
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def test_a_file_over_256_mb(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    assert_refused_cheaply(tmp_path / "a.csv", "256 MB")


def test_a_gzip_bomb_whose_trailer_understates_it(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**26)  # A sixteenth, to keep the test quick.
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(b"0" * 2**20) * 65)
    assert_refused_cheaply(tmp_path / "a.csv.gz", "1 GB")


@pytest.mark.parametrize("member", ["a.csv", "xl/workbook.xml"])
def test_a_zip_or_workbook_that_declares_over_1_gb(member, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr(member, "0")
        archive.filelist[0].file_size = 2**30 + 1
    assert_refused_cheaply(tmp_path / "a.zip", "1 GB")


def test_a_zip_that_holds_more_than_it_declares(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", b"0" * 2**26)
        archive.filelist[0].file_size = 100
    assert_refused_cheaply(tmp_path / "a.zip", "damaged")


def test_a_workbook_with_one_cell_in_the_far_corner(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(1_048_575, 16_383, 1)
    assert_refused_cheaply(tmp_path / "a.xlsx", "1 GB")


def test_zips_within_zips_and_swarms_of_files(tmp_path):
    content = as_text(timed_rows())
    for _ in range(4):
        content = write_zip(tmp_path / "a.zip", {"inner": content}).read_bytes()
    assert_refused_cheaply(tmp_path / "a.zip", "packed too many times")
    assert_refused_cheaply(write_zip(tmp_path / "a.zip", {str(n): "" for n in range(501)}), "at most 500 files")


def test_more_than_two_hours_by_the_times(tmp_path):
    time_s = np.arange(384) / 128 + 7300 * (np.arange(384) > 200)
    assert_refused_cheaply(write_csv(tmp_path / "a.csv", plain_rows(signals(), time_s)), "two hours")


def test_more_than_two_hours_by_the_rate(tmp_path):
    rows = [row[1:] for row in plain_rows(signals(7300), np.zeros(7300))]
    assert_refused_cheaply(write_csv(tmp_path / "a.csv", rows), "two hours", rate_hz=1)


def test_a_long_table_is_refused_by_its_opening(tmp_path):
    opening = as_text(plain_rows(signals(6000), np.arange(6000) / 50)).encode()
    (tmp_path / "a.gz").write_bytes(gzip.compress(opening, 1) * 100)
    assert_refused_cheaply(tmp_path / "a.gz", "two hours")
    opening = as_text(row[1:] for row in plain_rows(signals(6000), np.zeros(6000))).encode()
    (tmp_path / "a.gz").write_bytes(gzip.compress(opening, 1) * 110)
    assert_refused_cheaply(tmp_path / "a.gz", "two hours", rate_hz=50)


@pytest.mark.parametrize(("shape", "reason"), [((128 * 7300, 3), "two hours"), ((1000, 10**6), "1 GB")])
def test_an_hdf5_dataset_that_is_only_declared(shape, reason, tmp_path):
    with h5py.File(write_opal(tmp_path / "a.h5"), "a") as file:
        del file[ACC]
        file.create_dataset(ACC, shape, "f8", chunks=True)
    assert_refused_cheaply(tmp_path / "a.h5", reason)


@pytest.mark.parametrize("how", ["link", "linked group", "storage", "virtual"])
def test_hdf5_never_makes_us_read_another_file(how, tmp_path):
    other = str(write_opal(tmp_path / "other.h5"))
    with h5py.File(write_opal(tmp_path / "a.h5"), "a") as file:
        name = "Sensors" if how == "linked group" else ACC
        del file[name]
        if how == "storage":
            file.create_dataset(name, (384, 3), "f8", external=[(other, 0, 384 * 24)])
        elif how == "virtual":
            layout = h5py.VirtualLayout((384, 3), "f8")
            layout[:] = h5py.VirtualSource(other, name, (384, 3))
            file.create_virtual_dataset(name, layout)
        else:
            file[name] = h5py.ExternalLink(other, name)
    with pytest.raises(InputError, match="another file"):
        read(tmp_path / "a.h5")


def test_paths_and_links_in_a_zip_are_only_names(tmp_path):
    other = write_csv(tmp_path / "other.csv", timed_rows())
    link = zipfile.ZipInfo("walk.csv")
    link.external_attr = 0o120777 << 16
    with pytest.raises(InputError, match="not a sensor recording"):
        read(write_zip(tmp_path / "a.zip", {link: str(other)}))
    assert read(write_zip(tmp_path / "a.zip", {"../../out.csv": other.read_text(), "__MACOSX/._x": "?"})).samples == 384
    assert not list(tmp_path.parent.parent.rglob("out.csv"))


@pytest.mark.parametrize("kind", ["csv", "gz", "zip", "xlsx", "h5"])
def test_a_truncated_file(kind, tmp_path):
    path, text = tmp_path / f"a.{kind}", as_text(timed_rows()).encode()
    whole = {
        "csv": lambda: text,
        "gz": lambda: gzip.compress(text),
        "zip": lambda: write_zip(path, {"a.csv": text}).read_bytes(),
        "xlsx": lambda: write_xlsx(path, Data=timed_rows()).read_bytes(),
        "h5": lambda: write_opal(path).read_bytes(),
    }[kind]()
    path.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(InputError, match="cut off"):
        read(path)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf\r\n\r\n", "is empty"),
        (b"%PDF-1.4\n\x01\x02\x00", "not a sensor recording"),
        (b"Dear colleague, the walk went well.", "not a sensor recording"),
        (as_text(timed_rows()[:1]).encode(), "no samples"),
        (b"time_s,pulse\n0,60\n1,61\n2,60\n", "no accelerometer or gyroscope"),
    ],
    ids=["empty", "blank", "pdf", "letter", "header", "pulse"],
)
def test_a_wrong_file(content, reason, tmp_path):
    (tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(InputError, match=reason):
        read(tmp_path / "a.csv")
