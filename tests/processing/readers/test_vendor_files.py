"""Real files, against the values that their publishers' README lists."""

import shutil

import pytest

from processing._errors import InputError, NeedsInput
from processing._readers import inspect, read
from tests.support.reference import reference_path

PT6 = "opal-study-xlsx/pt6_visit_19_tbc_walklr_1_trial_1.xlsx"
MT2022 = "xsens-mt-txt/MT2022_ACC_GYRO_ROT_MAT_SEMICOLON_00B42D4B.txt"
# file, format, sensors, label, site, rate, samples, then the first acceleration and angular velocity
LISTED = f"""
apdm-h5-v5/20251009-143317_Walk.h5|apdm-h5|1|Lumbar|lumbar|128|36771|-3.7965 5.383481 3.723241 -.126039 1.76885 -.791499
apdm-h5-v5/apdm_sample.h5|apdm-h5|6|Sternum|sternum|128|36460|-9.903444 .341807 -.24414 .001572 -.002642 -.003768
apdm-csv/apdm_format7.csv|apdm-csv|6|Chest|sternum|128|3|-9.58098 2.912686 .11597 -.386937 .335879 .397992
apdm-csv/imuData01.csv|apdm-csv|4|Lower||128|1024|.318613 9.7293 -.576189 -.004486 .001602 .002136
{PT6}|opal-study-table|6|foot_r|right_foot|128|6865|-3.751267 3.309557 8.222844 .063477 -.027856 -.14132
xsens-mt-txt/MT_012005D6_031-000_00B421AF.txt|xsens-mt|1|00B421AF||100|3369|3.030769 5.254238 -7.714005 .005991 -.032133 .022713
movella-dot-csv/tibia.csv|movella-dot|1|Tibia||60|3262|9.590073 -2.106734 -1.102273 .008205 -.009952 -.003302
delsys-trigno-csv/discover170.csv|delsys-trigno|13|EMG 01 03558 (88016)||148.148|200|.245406 -9.800664 .91698 .093528 .011458 .03091
delsys-trigno-csv/emgworks.csv|delsys-trigno|8|Avanti sensor 2||148.148|200|3.763685 -9.131485 .703895 1.525035 -.145799 -.117065
xio-ngimu-csv/sensors.csv|xio-ngimu|1|NGIMU||49.91|499|.226586 .087481 9.807042 -.076424 -.00454 -.000035
xio-ngimu-csv/short_walk.csv|xio-ngimu|1|short_walk||398.3|16539|-4.842341 2.373634 8.151488 -.002493 -.013453 -.00405
xio-ximu3-csv|xio-ximu3|1|x-IMU3||49.91|500|-.033039 -.048837 9.78231 .000564 .002082 .000474
gaitup-physilog-csv|gaitup-physilog|2|LF||128|3840|-1.323996 4.978346 8.127555 .002919 -.006863 .004771
gaitup-physilog-csv/SA.csv|gaitup-physilog|1|SA||128|3840|1.791087 8.952687 3.503916 .001599 -.009276 -.01485
phyphox-csv|phyphox|1|Phone||100.68|3000|-.48065 1.707799 9.449849 .131402 .126543 .079303
sensor-logger-csv|sensor-logger|1|Phone||99.75|2714|-.833332 2.694524 9.227552 .062139 -.168516 .000749
"""  # noqa: E501


def vendor(name):
    return reference_path("vendor-files", name)


@pytest.mark.parametrize("line", LISTED.strip().splitlines(), ids=lambda line: line.split("|")[0])
def test_gives_the_listed_values(line):
    name, format_name, count, label, site, rate_hz, samples, first = line.split("|")
    seen = inspect(vendor(name))
    sensor = next(sensor for sensor in seen.sensors if sensor.label == label)
    assert (seen.format, len(seen.sensors), sensor.site or "") == (format_name, int(count), site)
    assert sensor.samples == int(samples)
    assert sensor.rate_hz == pytest.approx(float(rate_hz), rel=2e-4)
    assert sensor.first_acc + sensor.first_gyr == pytest.approx(list(map(float, first.split())), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("movella-dot-csv/LFemur_20210820_202113_831.csv", "gravity removed.*Rate quantities"),
        ("shimmer-consensys-csv/pair_consensys.csv", "Shimmer.*no accelerometer or gyroscope"),
        ("xio-ximu3-csv/Magnetometer.csv", "no accelerometer or gyroscope"),
        ("phyphox-csv/Accelerometer.csv", "no gyroscope"),
    ],
)
def test_gives_the_listed_refusal(name, reason):
    with pytest.raises(InputError, match=reason):
        read(vendor(name))


def test_an_xsens_file_without_rate_or_times_asks():
    with pytest.raises(NeedsInput) as asked:
        read(vendor(MT2022))
    assert [(q.kind, q.subject) for q in asked.value.questions] == [("rate_hz", ""), ("placement", "00B42D4B")]
    recording = read(vendor(MT2022), rate_hz=100, placement={"00B42D4B": "lumbar"})
    assert recording.by_site["lumbar"].acc_mps2[0] == pytest.approx([0.074225, -0.040975, 9.922524])


@pytest.mark.parametrize(
    ("name", "format_name"),
    [("apdm-h5-v5/20251009-143317_Walk.h5", "apdm-h5"), ("movella-dot-csv/tibia.csv", "movella-dot")],
)
def test_the_name_does_not_decide_the_format(name, format_name, tmp_path):
    assert inspect(shutil.copy(vendor(name), tmp_path / "walk.xlsx")).format == format_name


def test_opal_starts_in_local_time_and_knows_its_range():
    recording = read(vendor("apdm-h5-v5/20251009-143317_Walk.h5"))
    assert recording.started_at.isoformat() == "2025-10-09T14:33:17"
    assert recording.by_site["lumbar"].gyr_limit_radps == 34.9


def test_repeated_rows_are_dropped_and_the_lost_ones_counted():
    recording = read(vendor("xio-ngimu-csv/short_walk.csv"), placement={"short_walk": "left_foot"})
    assert recording.duration_s == pytest.approx(41.62, abs=0.01)
    assert recording.samples - recording.sensors[0].filled.sum() == 16539 - 205


def test_opening_zeros_are_missing_samples():
    labels = [sensor.label for sensor in inspect(vendor("delsys-trigno-csv/emgworks.csv")).sensors]
    placement = dict.fromkeys(labels, "unused") | {"Avanti sensor 2": "lumbar"}
    sensor = read(vendor("delsys-trigno-csv/emgworks.csv"), placement=placement).by_site["lumbar"]
    assert sensor.filled.nonzero()[0].tolist() == list(range(20))
    assert sensor.acc_mps2[:20].all()
