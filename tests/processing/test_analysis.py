import json
import subprocess
import sys

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

import processing
from processing import InputError, Settings, analyze
from processing._recording import Recording
from tests.support.walking import LUMBAR, codes, one_sensor, walked, wearing


def test_importing_the_package_loads_no_numerics():
    script = "import sys, processing; print({'numpy', 'scipy', 'django'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_only_the_public_names_resolve():
    assert [getattr(processing, name).__name__ for name in processing.__all__] == processing.__all__
    assert not hasattr(processing, "analyze_trial")


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"height_m": 130}, "body height"),
        ({"height_m": float("nan")}, "body height"),
        ({"height_m": "1.3"}, "body height"),
        ({"height_m": True}, "body height"),
        ({"sensor_height_m": 0}, "sensor height"),
        ({"height_m": 1.0, "sensor_height_m": 1.2}, "less than"),
        ({"walkway_m": -5}, "walkway"),
        ({"mass_kg": float("inf")}, "mass"),
        ({"preset": "best"}, "guzman-2024"),
        ({"settings": Settings(orientation="kalman")}, "madgwick"),
        ({"settings": {"orientation": "ekf"}}, "Settings"),
        ({"settings": Settings(), "preset": "guzman-2024"}, "not both"),
    ],
)
def test_an_impossible_argument_is_named(arguments, named):
    with pytest.raises(InputError, match=named):
        analyze(walked().recording, **arguments)


def test_a_path_is_not_a_recording():
    with pytest.raises(InputError, match="read"):
        analyze("walk.h5")


def test_the_reviewers_signals_are_on_the_recordings_clock():
    recording = walked().recording
    signals = analyze(recording).signals
    for name in ("trunk_acc_vt", "trunk_acc_ap", "heading", "left_foot_pitch_rate", "right_foot_pitch_rate"):
        assert signals[name].shape == (recording.samples,)
    assert np.corrcoef(signals["trunk_acc_ap"], walked().truth.acc_mps2["lumbar"][:, 0])[0, 1] > 0.95


def test_the_orientation_filter_changes_angles_but_not_events():
    recording = wearing(walked().recording, LUMBAR)
    default, other = analyze(recording), analyze(recording, settings=Settings(orientation="complementary"))
    assert (other.initial_contacts, other.turns) == (default.initial_contacts, default.turns)
    assert other.parameters["lumbar_pitch_range"] != pytest.approx(default.parameters["lumbar_pitch_range"])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("samples", [1, 2, 100, 101, 1000])
@pytest.mark.parametrize("site", ["lumbar", "left_foot", "head"])
def test_a_still_sensor_is_an_explained_result(samples, site):
    result = analyze(one_sensor(np.zeros((samples, 3)), np.zeros((samples, 3)), site), height_m=1.3)
    assert "no_walking" in codes(result)
    assert (result.quality, result.initial_contacts) == ("repeat", ())
    assert "cadence" in result.missing
    json.dumps(result.to_dict(), allow_nan=False)


def test_no_sensor_is_an_explained_result():
    assert "no_walking" in codes(analyze(Recording("plain", 100.0, ())))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_shaking_is_not_walking(seed):
    rng = np.random.default_rng(seed)
    noise = gaussian_filter1d(rng.normal(size=(rng.integers(800, 4000), 6)), rng.uniform(0.3, 12), axis=0)
    noise /= noise.std()
    result = analyze(one_sensor(1.5 * noise[:, :3], 0.3 * noise[:, 3:]))
    assert "no_walking" in codes(result)
    assert result.strides == ()
