"""Layouts of which we have no real file, made up from their descriptions, and several files as one recording."""

import json
from pathlib import PurePosixPath

import h5py
import numpy as np
import pytest

from processing._errors import InputError, NeedsInput
from processing._readers import group_files, peek, read
from tests.support.recording_files import (
    as_text,
    codes,
    plain_rows,
    signals,
    timed_rows,
    values_of,
    write_csv,
    write_opal,
    write_xlsx,
    write_zip,
)

VALUES = signals()
IN_DEGREES = VALUES * np.repeat([1, 180 / np.pi], 3)
TIME_S = np.arange(len(VALUES)) / 128
XSENS_NAMES = ["PacketCounter", "SampleTimeFine", *(f"{kind}_{axis}" for kind in ("Acc", "Gyr") for axis in "XYZ")]


def table(header, *columns):
    return [header, *np.column_stack(columns).tolist()]


def xsens(first, separator="\t"):
    """The same motion, from sample `first` on, with a counter that wraps."""
    rows = [[(65500 + n) % 65536, "", *row] for n, row in enumerate(VALUES.tolist())][first:]
    return "// Update Rate: 128.0Hz\n// Filter Profile: human (46.1)\n" + as_text([XSENS_NAMES, *rows], separator)


def dot(tag, first):
    rows = [[n, (2**32 - 100_000 + n * 16667) % 2**32, *row] for n, row in enumerate(IN_DEGREES.tolist())][first:]
    settings = [["DeviceTag:", tag], ["OutputRate:", "60Hz"], ["StartTime: ", "2024-12-09_17:31:07_869 CET"], []]
    return "sep=,\n" + as_text([*settings, XSENS_NAMES, *rows])


def logger(values):
    return as_text(table(["time", "seconds_elapsed", "z", "y", "x"], 1.7e18 + TIME_S * 1e9, TIME_S, values[:, ::-1]))


def bids_files():
    channels = [
        [f"{kind}_{axis}", axis, kind, "Lumbar", unit]
        for kind, unit in (("ACCEL", "m/s^2"), ("GYRO", "deg/s"))
        for axis in "xyz"
    ]
    rows = IN_DEGREES.tolist()
    rows[5][1] = "n/a"
    stem = "sub-01/motion/sub-01_task-walk_tracksys-imu"
    return {
        f"{stem}_motion.tsv": as_text(rows, "\t"),
        f"{stem}_channels.tsv": as_text([["name", "component", "type", "tracked_point", "units"], *channels], "\t"),
        f"{stem}_motion.json": json.dumps({"TaskName": "walk", "SamplingFrequency": 199.906}, indent=2),
        "dataset_description.json": '{"Name": "made up"}',
    }


@pytest.mark.parametrize("version", [3, 5])
def test_opal_in_both_layouts(version, tmp_path):
    recording = read(write_opal(tmp_path / "20230717-084536_Walk.h5", ("Lumbar", "Left Wrist"), version))
    assert (recording.format, recording.rate_hz) == ("apdm-h5", 128)
    assert [(sensor.label, sensor.site) for sensor in recording.sensors] == [("Lumbar", "lumbar"), ("Left Wrist", None)]
    assert recording.started_at.isoformat() == "2023-07-17T08:45:36"
    np.testing.assert_array_equal(values_of(recording)[:, :6], VALUES)


@pytest.mark.parametrize("separator", "\t,; ")
def test_xsens_files_are_aligned_by_their_counter(separator, tmp_path):
    files = {"MT_1-000_00B421AF.txt": xsens(50, separator), "MT_1-000_00B421B0.txt": xsens(0, separator)}
    recording = read(write_zip(tmp_path / "a.zip", files), placement={"00B421AF": "lumbar", "00b421b0": "sternum"})
    np.testing.assert_allclose(values_of(recording)[50:], np.hstack([VALUES, VALUES])[50:])
    assert recording.gaps == (("00B421AF", (0, 50 / 128)),)


def test_dot_files_are_aligned_by_their_clock(tmp_path):
    recording = read(write_zip(tmp_path / "a.zip", {"a.csv": dot("Left Foot", 0), "b.csv": dot("Right Foot", 9)}))
    assert (recording.format, recording.rate_hz) == ("movella-dot", 60)
    np.testing.assert_allclose(values_of(recording)[9:], np.hstack([VALUES, VALUES])[9:])


def test_files_of_different_rates_meet_on_the_faster_clock(tmp_path):
    fast = write_csv(tmp_path / "a.csv", plain_rows(VALUES, 100 + TIME_S))
    slow = plain_rows(signals(290, rate_hz=100, start_s=0.053), 100.053 + np.arange(290) / 100, "sternum")
    recording = read(write_csv(tmp_path / "b.csv", slow), fast)
    assert (recording.rate_hz, recording.by_site["sternum"].recorded_hz) == (128, 100)
    np.testing.assert_allclose(values_of(recording)[8:370], np.hstack([VALUES, VALUES])[8:370], atol=0.01)


def test_files_of_different_tests_are_refused(tmp_path):
    first = write_csv(tmp_path / "a.csv", plain_rows(VALUES, TIME_S))
    with pytest.raises(InputError, match="did not record at the same time"):
        read(first, write_csv(tmp_path / "b.csv", plain_rows(VALUES, 600 + TIME_S, "sternum")))
    with pytest.raises(InputError, match="both hold the sensor"):
        read(first, write_csv(tmp_path / "b.csv", plain_rows(signals(seed=1), TIME_S)))


def test_shimmer_prefers_the_wide_range_accelerometer(tmp_path):
    names = [f"Left_Foot_{signal}_{axis}_CAL" for signal in ("Accel_LN", "Accel_WR", "Gyro") for axis in "XYZ"]
    rows = table(["Left_Foot_Timestamp_Unix_CAL", *names], 1.58e12 + TIME_S * 1000, VALUES[:, :3] * 0.9, IN_DEGREES)
    rows.insert(1, ["ms", *["m/(s^2)"] * 6, *["deg/s"] * 3])
    (tmp_path / "a.csv").write_text('"sep=\t"\n' + as_text([[*row, ""] for row in rows], "\t"))
    recording = read(tmp_path / "a.csv")
    assert (recording.format, recording.rate_hz, list(recording.by_site)) == ("shimmer-consensys", 128, ["left_foot"])
    np.testing.assert_allclose(values_of(recording), VALUES)


def test_delsys_columns_end_at_their_own_time(tmp_path):
    in_g = IN_DEGREES / np.repeat([9.80665, 1], 3)
    names = [f"{kind} {axis} ({unit})" for kind, unit in (("ACC", "G"), ("GYRO", "deg/s")) for axis in "XYZ"]
    top = [["Application:", "Trigno Discover (1.7.0)"], ["Lumbar (88016)"], ["sensor mode: 55"], ["EMG 1 (mV)", *names]]
    rows = [*top, ["1259.2593 Hz", *["148.1481 Hz"] * 6], *([0.1, *row] for row in in_g.tolist()), *[[0.1]] * 2000]
    recording = read(write_csv(tmp_path / "a.csv", rows))
    assert (recording.rate_hz, recording.gaps) == (148.1481, ())
    np.testing.assert_allclose(values_of(recording), VALUES)


@pytest.mark.parametrize(
    ("platform", "standardised", "sign"), [("android", "false", 1), ("ios", "false", -1), ("ios", "true", 1)]
)
def test_sensor_logger_gets_its_gravity_and_sign_back(platform, standardised, sign, tmp_path):
    gravity = np.tile([-9.8, 0, 0], (len(VALUES), 1))
    files = {
        "Accelerometer.csv": logger(sign * (VALUES[:, :3] - gravity)),
        "Gravity.csv": logger(sign * gravity),
        "Gyroscope.csv": logger(VALUES[:, 3:]),
        "Metadata.csv": f"version,device name,platform,standardisation\n3,phone,{platform},{standardised}\n",
        "Location.csv": "time,seconds_elapsed,latitude,longitude\n1,0,50.9,8.0\n2,1,50.9,8.0\n",
        "Annotation.csv": "",
    }
    recording = read(write_zip(tmp_path / "a.zip", files), placement={"Phone": "lumbar"})
    np.testing.assert_allclose(values_of(recording), VALUES, atol=1e-9)
    assert codes(recording) == []
    del files["Gravity.csv"]
    with pytest.raises(InputError, match=r"gravity removed.*Gravity.csv"):
        read(write_zip(tmp_path / "a.zip", files))


def test_phyphox_as_a_german_workbook(tmp_path):
    def sheet(name, unit, values):
        return table(["Zeit (s)", *(f"{name} {axis} ({unit})" for axis in "xyz")], TIME_S, values)

    linear = sheet("Linear Acceleration", "m/s^2", VALUES[:, :3] + [9.8, 0, 0])
    gyroscope = sheet("Gyroskop", "rad/s", VALUES[:, 3:])
    path = write_xlsx(tmp_path / "a.xlsx", L=linear, B=sheet("Beschleunigung", "m/s²", VALUES[:, :3]), G=gyroscope)
    np.testing.assert_allclose(values_of(read(path, placement={"Phone": "lumbar"})), VALUES)
    with pytest.raises(InputError, match=r"gravity removed.*with g"):
        read(write_csv(tmp_path / "a.csv", linear), write_csv(tmp_path / "g.csv", gyroscope))


def test_a_table_with_more_than_one_quantity_is_not_phyphoxs(tmp_path):
    names = [f"{kind} {axis} ({unit})" for kind, unit in (("Acc", "m/s^2"), ("Gyro", "deg/s")) for axis in "XYZ"]
    recording = read(write_csv(tmp_path / "lumbar.csv", table(["Time (s)", *names], TIME_S, IN_DEGREES)))
    np.testing.assert_allclose(values_of(recording), VALUES)


def test_xio_devices_are_named_by_their_folders(tmp_path):
    names = [
        f"{kind} {axis} ({unit})" for kind, unit in (("Gyroscope", "deg/s"), ("Accelerometer", "g")) for axis in "XYZ"
    ]
    for folder in ("Left Foot", "Right Foot"):
        rows = table(["Time (s)", *names], TIME_S, IN_DEGREES[:, 3:], VALUES[:, :3] / 9.80665)
        write_csv(tmp_path / folder / "sensors.csv", rows)
    assert list(read(tmp_path).by_site) == ["left_foot", "right_foot"]


def test_bids_needs_its_sidecars_and_never_fetches_them(tmp_path):
    recording = read(write_zip(tmp_path / "a.zip", bids_files()))
    assert (recording.format, recording.rate_hz, list(recording.by_site)) == ("bids-motion", 199.906, ["lumbar"])
    np.testing.assert_allclose(values_of(recording), VALUES, atol=0.01)
    for name, content in bids_files().items():
        (tmp_path / PurePosixPath(name).name).write_text(content)
    with pytest.raises(InputError, match=r"_channels.tsv and _motion.json together"):
        read(next(tmp_path.glob("*_motion.tsv")))


@pytest.mark.parametrize(
    "pattern", ["{kind}_lumbar_{axis}", "Lower Back {kind}.{axis}", "L5/{kind}[{axis}]", "imu_sacrum_{kind[0]}{axis}"]
)
def test_wide_tables_in_other_spellings(pattern, tmp_path):
    names = [pattern.format(kind=kind, axis=axis) for kind in ("accel", "gyro") for axis in "xyz"]
    recording = read(write_csv(tmp_path / "a.csv", table(["t", *names], TIME_S, VALUES)))
    assert list(recording.by_site) == ["lumbar"]
    np.testing.assert_allclose(values_of(recording), VALUES)


@pytest.mark.parametrize("scale", [0.2, 1, 1.3, 3])
def test_acceleration_without_gravity_is_refused_even_where_it_averages_about_1(scale, tmp_path):
    values = (VALUES + np.array([9.8, 0, 0, 0, 0, 0])) * scale
    with pytest.raises(InputError, match="gravity removed"):
        read(write_csv(tmp_path / "a.csv", plain_rows(values, TIME_S)))


def test_mobility_lab_results_are_refused_unless_the_raw_data_comes_too(tmp_path):
    rows = [
        ["Subject Public ID", "7"],
        ["Measure", "Normative Mean", "Mean", "StDev"],
        ["Gait - Lower Limb - Cadence L", 1, 2, 3],
    ]
    results = write_csv(tmp_path / "Walk_Trial.csv", rows)
    with h5py.File(tmp_path / "Analysis.h5", "w") as file:
        file.create_group("Measures")
    for path in (results, tmp_path / "Analysis.h5"):
        with pytest.raises(InputError, match=r"Mobility Lab.*rawData"):
            read(path)
    assert codes(read(results, write_opal(tmp_path / "Walk.h5"))) == []


def test_a_simulated_file_says_so(tmp_path):
    rows = [[*row, 1 if number else "simulated"] for number, row in enumerate(timed_rows())]
    assert codes(read(write_csv(tmp_path / "a.csv", rows))) == ["simulated"]


def test_sheets_with_the_same_sensors_are_asked_about(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", Pre=plain_rows(signals(seed=1), TIME_S), Post=plain_rows(VALUES, TIME_S))
    with pytest.raises(NeedsInput) as asked:
        read(path)
    np.testing.assert_allclose(values_of(read(path, columns={asked.value.questions[0].subject: "Post"})), VALUES)


def test_a_dropped_folder_is_sorted_into_recordings(tmp_path):
    files = {
        "20240131-093000_Walk.csv": as_text(timed_rows(3000)),
        "20240131-094500_Walk.csv": as_text(timed_rows()),
        "broken.csv": "",
        "dot/a.csv": dot("Left Foot", 0),
        "dot/b.csv": dot("Right Foot", 0),
        "dot/c.csv": dot("Left Foot", 0).replace("17:31", "17:45"),
        "mt/MT_1-000_00B421AF.txt": xsens(0),
        "mt/MT_1-000_00B421B0.txt": xsens(0),
        "mt/MT_1-001_00B421B1.txt": xsens(0),
        "phone/Accelerometer.csv": logger(VALUES[:, 3:]),
        "phone/Gravity.csv": logger(VALUES[:, :3]),
        "phone/Gyroscope.csv": logger(VALUES[:, 3:]),
        "phone/Location.csv": "time,seconds_elapsed,latitude,longitude\n1,0,50.9,8.0\n",
        "phone/Metadata.csv": "version,device name,platform\n3,phone,ios\n",
        **bids_files(),
    }
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    peeks = {PurePosixPath(name): peek(tmp_path / name) for name in files}
    assert [len(group) for group in group_files(peeks)] == [1, 1, 1, 1, 2, 1, 2, 1, 4, 1, 3]
    assert [path.name for path, seen in peeks.items() if seen.problem] == [
        "broken.csv",
        "Location.csv",
        "dataset_description.json",
    ]
    first = peeks[PurePosixPath("20240131-093000_Walk.csv")]
    assert (first.format, first.started_at.isoformat(), first.labels[0]) == (
        "clinic-table",
        "2024-01-31T09:30:00",
        "Sternum",
    )


def test_peek_reads_only_the_opening_of_a_workbook(tmp_path):
    seen = peek(write_xlsx(tmp_path / "a.xlsx", Data=timed_rows(600)))
    assert (seen.format, len(seen.labels), seen.partial) == ("clinic-table", 4, False)
