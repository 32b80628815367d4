"""Each fault is put into a simulated child's recording, which is clean without it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from processing._analysis import analyze_trial
from processing._quality import screen
from processing._settings import Settings
from processing._simulator import Kit, Protocol, Walker, simulate
from processing._trial import Trial

SITES = ("sternum", "lumbar", "left_foot", "right_foot")
TRIAL = Trial(height_m=1.3, passes=4, expected_sites=SITES)


@cache
def clean(gait="typical", mounting="opal"):
    walker = Walker(gait=gait, affected_side="left" if gait in ("asymmetric", "drop_foot") else None)
    recording = simulate(walker, Protocol(passes=4), Kit(mounting=mounting)).recording
    return replace(recording, findings=(), nominal_axes=mounting == "opal")


def changed(site, **changes):
    recording = clean()
    sensors = tuple(replace(sensor, **changes) if sensor.site == site else sensor for sensor in recording.sensors)
    return replace(recording, sensors=sensors)


def transformed(site, change):
    sensor = clean().by_site[site]
    return changed(site, acc_mps2=change(sensor.acc_mps2), gyr_radps=change(sensor.gyr_radps))


def swapped(one, other, recording=None):
    recording = recording or clean()
    sites = {one: other, other: one}
    return replace(recording, sensors=tuple(replace(s, site=sites.get(s.site, s.site)) for s in recording.sensors))


def cut(part, every=1):
    recording = clean()
    rows = slice(round(part[0] * 128), part[1] and round(part[1] * 128), every)
    sensors = tuple(replace(s, acc_mps2=s.acc_mps2[rows], gyr_radps=s.gyr_radps[rows]) for s in recording.sensors)
    return replace(recording, sensors=sensors, rate_hz=128 / every)


def analysed(recording, trial=TRIAL):
    return analyze_trial(recording, trial, Settings())


def found(result, code):
    return [(finding.severity, finding.site) for finding in result.findings if finding.code == code]


def lying_from(site, start):
    sensor, noise = clean().by_site[site], np.random.default_rng(0).normal(size=(clean().samples - start, 3))
    acc = np.vstack([sensor.acc_mps2[:start], [0, 0, 9.81] + 0.02 * noise])
    return changed(site, acc_mps2=acc, gyr_radps=np.vstack([sensor.gyr_radps[:start], 0.004 * noise]))


@pytest.mark.parametrize("gait", ["typical", "toe_walking", "crouch", "drop_foot", "asymmetric"])
def test_a_clean_recording_is_good_however_the_sensors_are_turned(gait):
    assert analysed(clean(gait, "random")).findings == ()


def test_a_missing_sensor_is_to_check_but_no_trunk_sensor_means_repeating():
    one_gone = replace(clean(), sensors=clean().sensors[1:])
    assert found(screen(one_gone, TRIAL), "sensor_missing") == [("warning", "sternum")]
    assert analysed(one_gone).quality == "check"
    feet_only = replace(clean(), sensors=clean().sensors[2:])
    assert analysed(feet_only).quality == "repeat"
    assert analysed(feet_only, Trial()).quality == "good"


@pytest.mark.parametrize("site", SITES)
def test_a_sensor_on_the_table_is_left_out(site):
    screened = screen(lying_from(site, 0), TRIAL)
    assert [(finding.code, finding.site) for finding in screened.findings] == [("sensor_not_worn", site)]
    assert set(screened.by_site) == set(SITES) - {site}


def test_no_stride_is_measured_after_a_sensor_has_fallen_off():
    start = round(0.7 * clean().samples)
    result = analysed(lying_from("sternum", start))
    assert found(result, "sensor_not_worn") == [("warning", "sternum")]
    assert max(stride.end for stride in result.strides) < start / 128


@pytest.mark.parametrize(("site", "angle_deg"), [("lumbar", 20), ("sternum", 20), ("left_foot", 35)])
@pytest.mark.parametrize("how", ["at once", "slowly"])
def test_a_slipping_sensor(site, angle_deg, how):
    share = np.linspace(0, 1, clean().samples)
    angles = angle_deg * (share > 0.55 if how == "at once" else 2 * share)
    turn = Rotation.from_rotvec(np.outer(angles, [0, 1, 0]), degrees=True)
    assert found(analysed(transformed(site, lambda values: turn.apply(values.copy()))), "sensor_slipping") == [
        ("warning", site)
    ]


@pytest.mark.parametrize(
    ("true", "copy", "left", "severity"),
    [
        ("lumbar", "sternum", {"lumbar", "left_foot", "right_foot"}, "error"),
        ("lumbar", "left_foot", {"sternum", "lumbar", "right_foot"}, "warning"),
        ("right_foot", "sternum", {"lumbar", "left_foot", "right_foot"}, "warning"),
        ("left_foot", "right_foot", {"sternum", "lumbar"}, "warning"),
    ],
)
def test_a_copied_sensor_is_never_measured_as_its_own(true, copy, left, severity):
    source = clean().by_site[true]
    screened = screen(changed(copy, acc_mps2=source.acc_mps2.round(3), gyr_radps=source.gyr_radps), TRIAL)
    assert [(finding.code, finding.severity) for finding in screened.findings] == [("sensor_duplicated", severity)]
    assert set(screened.by_site) == left


@pytest.mark.parametrize("pair", [("left_foot", "right_foot"), ("sternum", "lumbar"), ("lumbar", "left_foot")])
def test_a_certain_swap_is_corrected_and_said(pair):
    screened = screen(swapped(*pair), TRIAL)
    assert [(finding.code, "corrected" in finding.message) for finding in screened.findings] == [
        ("sensors_swapped", True)
    ]
    assert all(screened.by_site[site].label == clean().by_site[site].label for site in SITES)


def test_without_known_axes_a_trunk_swap_is_only_suspected():
    recording = swapped("sternum", "lumbar", clean(mounting="random"))
    screened = screen(recording, TRIAL)
    assert found(screened, "sensors_swapped") == [("warning", "sternum")]
    assert screened.by_site["lumbar"].label == recording.by_site["lumbar"].label


@pytest.mark.parametrize("site", ["sternum", "lumbar"])
def test_upside_down_wear_is_said_and_changes_no_parameter(site):
    result, upright = analysed(transformed(site, lambda values: values * [-1, -1, 1])), analysed(clean())
    assert (found(result, "sensor_upside_down"), result.quality) == ([("info", site)], "good")
    for key in ("cadence", "attenuation_ml", f"{site}_hr_ap", f"{site}_roll_range", "relative_pitch_mean"):
        assert result.parameters[key] == pytest.approx(upright.parameters[key], rel=0.01, abs=0.1)


@pytest.mark.parametrize(("site", "signal", "limit"), [("lumbar", "acc_mps2", 12), ("left_foot", "gyr_radps", 5)])
def test_clipping(site, signal, limit):
    values = getattr(clean().by_site[site], signal).clip(-limit, limit)
    assert found(analysed(changed(site, **{signal: values})), "clipping") == [("warning", site)]


@pytest.mark.parametrize(
    ("lost", "code", "severity"),
    [(slice(700, 703), "samples_interpolated", "info"), (slice(0, None, 10), "samples_lost", "warning")],
)
def test_lost_samples_are_counted(lost, code, severity):
    filled = np.zeros(clean().samples, dtype=bool)
    filled[lost] = True
    [finding] = screen(changed("lumbar", filled=filled), TRIAL).findings
    assert (finding.code, finding.severity, finding.text.args["count"]) == (code, severity, filled.sum())


def test_no_stride_spans_a_long_gap():
    filled = np.zeros(clean().samples, dtype=bool)
    filled[704:768] = True
    result = analysed(replace(changed("lumbar", filled=filled), gaps=(("Lumbar", (5.5, 6.0)),)))
    assert found(result, "samples_lost") == [("warning", "lumbar")]
    assert result.strides and not any(stride.start < 6 and stride.end > 5.5 for stride in result.strides)


@pytest.mark.parametrize(("every", "findings"), [(2, []), (4, [("warning", None)]), (8, [("error", None)])])
def test_too_low_a_rate(every, findings):
    assert found(screen(cut((0, None), every), TRIAL), "rate_low") == findings


def test_a_dead_gyroscope():
    dead = changed("lumbar", gyr_radps=np.zeros((clean().samples, 3)))
    assert found(screen(dead, TRIAL), "sensor_faulty") == [("warning", "lumbar")]


def test_a_dead_axis():
    dead = changed("sternum", gyr_radps=clean().by_site["sternum"].gyr_radps * [1, 0, 1])
    assert found(screen(dead, TRIAL), "sensor_faulty") == [("warning", "sternum")]


def test_a_sensor_that_gives_only_noise_is_left_out():
    acc, gyr = np.random.default_rng(0).normal(size=(2, clean().samples, 3))
    screened = screen(changed("sternum", acc_mps2=acc + np.array([0, 0, 9.81]), gyr_radps=gyr), TRIAL)
    assert found(screened, "sensor_faulty") == [("warning", "sternum")]
    assert "sternum" not in screened.by_site


def test_a_foot_sensor_labelled_as_the_only_trunk_sensor():
    foot = replace(clean(), sensors=(replace(clean().by_site["left_foot"], site="lumbar"),))
    assert found(screen(foot, Trial()), "sensor_misplaced") == [("warning", "lumbar")]


def test_a_trunk_sensor_that_wobbles_fast_is_not_taken_for_a_foot():
    wobble = 4 * np.sin(2 * np.pi * 11 * np.arange(clean().samples) / 128)[:, None] * [0, 1, 0]
    wobbling = changed("lumbar", gyr_radps=clean().by_site["lumbar"].gyr_radps + wobble)
    assert not found(screen(wobbling, TRIAL), "sensor_misplaced")


def test_no_quiet_standing():
    assert found(analysed(cut((3.5, None))), "no_standing") == [("warning", None)]


@pytest.mark.parametrize(("passes", "findings"), [(4, []), (6, [("warning", None)]), (10, [("error", None)])])
def test_fewer_walks_than_the_protocol(passes, findings):
    assert found(analysed(clean(), replace(TRIAL, passes=passes)), "few_walks") == findings


def test_more_walks_than_the_protocol_all_count_and_are_remarked_on():
    result = analysed(clean(), replace(TRIAL, passes=3))
    assert (found(result, "extra_walks"), result.quality, len(result.walks)) == ([("info", None)], "good", 4)


def test_too_few_steady_strides():
    assert found(analysed(cut((0, 7.5))), "few_strides")


@pytest.mark.parametrize("samples", [1, 2, 100, 300])
def test_a_moment_of_standing_is_screened_without_a_finding(samples):
    assert screen(cut((0, samples / 128)), TRIAL).findings == ()
