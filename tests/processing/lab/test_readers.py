import json
import struct

import ezc3d
import numpy as np
import pytest
from pytest import approx

from processing import InputError, NeedsInput, analyze, read
from processing._readers.lab.c3d import read_c3d
from processing._readers.lab.c3d_file import DEC, MIPS, C3dFile, Numbers
from processing._readers.lab.c3d_plates import read_plates
from processing._readers.lab.headers import column_of
from tests.support.lab_files import table_bytes, treadmill_forces
from tests.support.lab_sets import child_c3d
from tests.support.reference import reference_path

FILES = [("c3d_samples", f"{name}.c3d") for name in ("Gait", "PiG_Motion3_FF", "S01_0002_Gait")]
FILES.append(("children_kinetics", "c3d", "HC044A15.c3d"))


@pytest.mark.parametrize("parts", FILES)
def test_an_independent_library_reads_the_same(parts):
    path = reference_path(*parts)
    ours, theirs = C3dFile(path.read_bytes()), ezc3d.c3d(str(path), extract_forceplat_data=True)["data"]
    for index in (0, len(ours.labels) - 1):
        point = ours.point(index)
        seen = np.isfinite(point[:, 0])
        assert point[seen] == approx(theirs["points"][:3, index].T[seen], abs=1e-2)
    for plate, other in zip(read_plates(ours, 0.001), theirs["platform"], strict=True):
        loaded = plate.force[:, 2] > 100
        np.testing.assert_allclose(plate.force, other["force"].T, atol=1e-2)
        np.testing.assert_allclose(plate.pressure_m[loaded], other["center_of_pressure"].T[loaded] / 1000, atol=0.02)


def test_the_other_processors_numbers():
    assert Numbers(MIPS).floats(struct.pack(">f", -1.5)) == [-1.5]
    assert Numbers(MIPS).integers(b"\x01\x02") == [258]
    assert Numbers(DEC).floats(b"\x80\x40\x00\x00") == [1.0]


def test_a_laboratory_with_y_up_gives_the_same(tmp_path):
    path = reference_path("c3d_samples", "PiG_Motion3_FF.c3d")
    c3d = ezc3d.c3d(str(path))
    markers = slice(0, c3d["parameters"]["POINT"]["LABELS"]["value"].index("LHipAnglesV"))
    c3d["data"]["points"][:3, markers] = c3d["data"]["points"][[1, 2, 0], markers]
    corners = c3d["parameters"]["FORCE_PLATFORM"]["CORNERS"]
    corners["value"] = corners["value"][[1, 2, 0]]
    c3d.write(str(tmp_path / "turned.c3d"))
    assert analyze(read(tmp_path / "turned.c3d")).parameters == approx(analyze(read(path)).parameters, abs=1e-3)


def test_the_pelvis_has_our_signs():
    """Roll lifts the left side, and yaw brings the right side forward."""
    c3d, angles = C3dFile(child_c3d().read_bytes()), read(child_c3d()).lab.passes[0].angles_deg
    left, right, sacrum = (c3d.point(c3d.labels.index(name)) for name in ("LASI", "RASI", "SACR"))
    ahead = np.sign(sacrum[-1, 1] - sacrum[0, 1])
    marks = {
        "roll": (left - right)[:, 2],
        "yaw": (right - left)[:, 1] * ahead,
        "pitch": (2 * sacrum - left - right)[:, 2],
    }
    assert all(np.corrcoef(mark, angles[f"lumbar_{name}"])[0, 1] > 0.8 for name, mark in marks.items())


@pytest.mark.parametrize("size", [30, 600, 4000, 200_000, -600])
def test_a_truncated_file(tmp_path, size):
    (tmp_path / "cut.c3d").write_bytes(reference_path(*FILES[0]).read_bytes()[:size])
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path / "cut.c3d")


def test_a_header_that_claims_gigabytes_is_refused_before_they_are_spent():
    data = bytearray(reference_path(*FILES[0]).read_bytes())
    data[2:4], data[8:10] = b"\xff\xff", b"\xfe\xff"
    with pytest.raises(InputError, match="cut short"):
        read_c3d(bytes(data))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("parts", FILES[:3])
def test_damaged_files_give_a_result_or_one_sentence(tmp_path, parts):
    whole, random, outcomes = reference_path(*parts).read_bytes(), np.random.default_rng(0), set()
    for reach in np.tile([24, 5000, 9000, len(whole)], 10):
        data = np.frombuffer(whole, np.uint8).copy()
        places = random.integers(2, reach, 1 + reach // 700)
        data[places] = random.integers(0, 256, len(places))
        (tmp_path / "damaged.c3d").write_bytes(data.tobytes())
        try:
            json.dumps(analyze(read(tmp_path / "damaged.c3d"), mass_kg=72).to_dict(), allow_nan=False)
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize(
    ("header", "meaning"),
    [
        ("l_grf_ap", ("ap", "left")),
        ("Right Vertical Force (%BW)", ("vertical", "right")),
        ("LEFT_GRF_AP", ("ap", "left")),
        ("LFz", ("z", "left")),
        ("Fy_right [N]", ("y", "right")),
        ("LeftKneeFlexion", ("left_knee_flexion", "left")),
        ("pelvis_obliquity_deg", ("lumbar_roll", None)),
        ("right_knee_extensor_moment (Nm/kg)", ("right_knee_extensor_moment", "right")),
        ("left_foot_acc_x", None),
        ("left_pelvis_rotation", None),
    ],
)
def test_headers(header, meaning):
    column = column_of(header)
    assert (column and (column.name, column.side)) == meaning


def test_a_header_without_rows(tmp_path):
    (tmp_path / "forces.csv").write_text("time_s,left_grf_ap,left_grf_vertical\n")
    with pytest.raises(InputError, match=r"forces\.csv"):
        read(tmp_path / "forces.csv")


def test_the_cameras_angles_are_series_on_the_recordings_clock():
    recording = read(child_c3d())
    knee = analyze(recording).angles["left_knee_flexion"]
    np.testing.assert_allclose(knee[20:-20], recording.lab.passes[0].angles_deg["left_knee_flexion"][20:-20])


def test_a_table_without_time_asks_for_its_rate(tmp_path):
    columns = treadmill_forces(3)
    del columns["time_s"]
    (tmp_path / "forces.csv").write_bytes(table_bytes(columns).replace(b",", b";").replace(b".", b","))
    with pytest.raises(NeedsInput):
        read(tmp_path / "forces.csv")
    assert analyze(read(tmp_path / "forces.csv", rate_hz=500)).parameters["cadence"] == approx(120)


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("time_s,Fx1,Fz1,Fx2,Fz2", "which leg"),
        ("time_s,left_grf_ap,a,right_grf_ap,b", "lacks one"),
        ("time_s,left_grf_ap,left_grf_vertical,l_grf_ap,b", "the same force"),
        ("a,time_s,left_grf_vertical,left_grf_ap,b", "must rise"),
    ],
)
def test_a_table_that_cannot_be_used_says_why(tmp_path, header, words):
    rows = table_bytes(treadmill_forces(2)).partition(b"\n")[2]
    (tmp_path / "forces.csv").write_bytes(header.encode() + b"\n" + rows)
    with pytest.raises(InputError, match=words):
        read(tmp_path / "forces.csv")
