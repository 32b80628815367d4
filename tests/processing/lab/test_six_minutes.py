import numpy as np
import pytest
from pytest import approx
from scipy import stats

from processing import Recording, Result, Settings
from processing._analysis import analyze_trial
from processing._propulsion.regression import regress
from processing._propulsion.six_minutes import with_six_minutes
from processing._recording import Sensor
from processing._result import Stride
from processing._simulator import Kit, Protocol, simulate
from processing._trial import Trial


def walked(seconds, *, rest=(0, 0), gaps=()):
    """From second 3 on, at 1.2 m/s for three minutes and at 0.9 m/s afterwards."""
    strides = tuple(
        Stride(
            start,
            start + 1,
            "right" if start % 1 else "left",
            None,
            False,
            {"stride_length": 1.2 if start < 183 else 0.9},
        )
        for start in np.arange(3, seconds - 1, 0.5)
        if not rest[0] <= start < rest[1]
    )
    signal = np.zeros((seconds, 3))
    recording = Recording("", 1, (Sensor("foot", "left_foot", signal, signal),), gaps=gaps)
    return with_six_minutes(Result(Settings(), strides=strides), recording)


def test_the_clock_runs_six_minutes_from_the_first_step_and_through_rests():
    values = walked(420, rest=(70, 100)).parameters
    assert [values[f"six_minute_speed_{minute}"] for minute in range(1, 7)] == approx(
        [1.2, 0.6, 1.2, 0.9, 0.9, 0.9], abs=0.01
    )
    assert values["six_minute_distance_sensors"] == approx(342, abs=0.5)
    assert values["six_minute_speed_change"] == approx(-25, abs=0.5)


@pytest.mark.parametrize(
    ("result", "words"), [(walked(200), "ends 197 s"), (walked(400, gaps=(("foot", (250, 270)),)), "lost too much")]
)
def test_a_part_of_the_walk_is_never_scaled_up(result, words):
    assert words in str(result.missing["six_minute_distance_sensors"])
    assert "six_minute_speed_3" in result.parameters and "six_minute_speed_5" not in result.parameters


def test_a_simulated_walk_from_its_feet():
    sites = ("lumbar", "left_foot", "right_foot")
    simulation = simulate(protocol=Protocol(duration_s=370, walkway_m=30), kit=Kit(rate_hz=100, sites=sites))
    result = analyze_trial(simulation.recording, Trial(test="six_minute"), Settings())
    strides = simulation.truth.strides
    true_m = sum(stride.length_m for stride in strides if stride.end < strides[0].start + 360) / 2
    assert result.parameters["six_minute_distance_sensors"] == approx(true_m, rel=0.02)
    assert result.sources["distance"] == "feet"


def test_the_regression_finds_the_real_predictor_and_matches_the_textbook():
    random = np.random.default_rng(2)
    candidates = {name: random.normal(size=40) for name in "abc"}
    distance = 400 - 60 * candidates["b"] + random.normal(0, 15, 40)
    fit, line = regress(distance, candidates), stats.linregress(candidates["b"], distance)
    assert (fit.slopes, fit.intercept, fit.r2) == (
        {"b": approx(line.slope)},
        approx(line.intercept),
        approx(line.rvalue**2),
    )
    leverage = 1 / 40 + stats.zscore(candidates["b"]) ** 2 / 40
    press = (distance - line.intercept - line.slope * candidates["b"]) / (1 - leverage)
    assert fit.left_out_rmse == approx(np.sqrt(np.mean(press**2)))
    assert not fit.few_people
    assert list(regress(distance, candidates, ["c"]).slopes) == ["c", "b"]


def test_a_fit_to_noise_is_exposed_by_its_left_out_error():
    random = np.random.default_rng(0)
    fits = [regress(random.normal(size=12), {str(n): random.normal(size=12) for n in range(18)}) for _ in range(8)]
    assert np.mean([fit.r2 for fit in fits]) > 0.2
    assert np.mean([fit.left_out_rmse / fit.mean_rmse for fit in fits]) > 1
    assert all(fit.few_people for fit in fits)
    assert regress(np.arange(5.0), {"a": np.arange(5.0)}) is None
