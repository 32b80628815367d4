"""The whole engine on sums of sinusoids, whose RMS, harmonic ratios and attenuation follow from their amplitudes."""

import pytest

from processing import analyze
from tests.support.sinusoids import Sinusoids
from tests.support.walking import codes


@pytest.mark.parametrize(
    "signal",
    [
        Sinusoids(),
        Sinusoids(step_s=0.35, rate_hz=100, turned=True, noise_mps2=0.02),
        Sinusoids(step_s=0.9, rate_hz=60, forward_phase_deg=90, sideways_phase_deg=45),
        Sinusoids(walk_s=6, walks=4, forward_phase_deg=180, sway_deg=(3, 2, 5), ramp_s=1, rest_s=2, turned=True),
        Sinusoids(lean_deg=10, forward_phase_deg=270, sideways_phase_deg=90),
    ],
)
def test_parameters_follow_from_the_amplitudes(signal):
    values = analyze(signal.recording()).parameters
    assert values["cadence"] == pytest.approx(60 / signal.step_s, rel=0.005)
    for axis, rms in signal.rms().items():
        assert values[f"lumbar_rms_{axis}"] == pytest.approx(rms, rel=0.03)
    for axis, ratio in signal.harmonic_ratios().items():
        assert values[f"lumbar_hr_{axis}"] == pytest.approx(ratio, rel=0.1)


@pytest.mark.parametrize("share", [0.5, 0.8, 1.3])
def test_attenuation_is_what_the_sternum_lacks(share):
    values = analyze(Sinusoids(sternum_share=share, turned=True, noise_mps2=0.01).recording()).parameters
    for axis in ("ap", "ml", "vt", "total"):
        assert values[f"attenuation_{axis}"] == pytest.approx(100 * (1 - share), abs=2)


@pytest.mark.parametrize("forward_phase_deg", [0, 180])
def test_a_walk_that_does_not_show_its_front_says_so_and_takes_a_lean_as_forward(forward_phase_deg):
    signal = Sinusoids(lean_deg=10, forward_phase_deg=forward_phase_deg, turned=True)
    result = analyze(signal.recording())
    assert "forward_assumed" in codes(result)
    assert result.parameters["lumbar_pitch_mean"] == pytest.approx(10, abs=1)


@pytest.mark.parametrize(("last_turn", "turns"), [(False, 5), (True, 6)])
def test_every_length_of_a_series_may_end_in_a_turn(last_turn, turns):
    result = analyze(Sinusoids(walk_s=5, walks=6, last_turn=last_turn, rest_s=2).recording())
    assert len(result.walks) == 6
    assert [turn.angle_deg for turn in result.turns] == pytest.approx([180] * turns, abs=10)
