"""Signals from Guzman Alfaro 2024 and Peila 2022, whose answers are known."""

import numpy as np
import pytest
from pytest import approx

from processing._parameters import harmonics

THETA = 2 * np.pi * np.arange(128) / 128
ORDERS = np.arange(1, 7)
HEALTHY_MM = np.array([1.6, 10.7, 0.7, 1.0, 0.2, 0.5])
HEALTHY_RAD = np.array([-2.42, -1.41, -0.16, 0.15, 2.81, -0.02])
HEALTHY_TERMS = HEALTHY_MM * np.sin(np.outer(THETA, ORDERS) + HEALTHY_RAD)
HEALTHY = HEALTHY_TERMS.sum(axis=1)
HEALTHY_INDEXES = approx((0.973996, 0.829932), abs=1e-6)


def amplitudes(stride):
    return np.abs(harmonics.coefficients(stride))


def indexes(of):
    with np.errstate(invalid="ignore"):
        return harmonics.energy_index(of), harmonics.amplitude_index(of)


def test_the_constant_term_is_not_a_harmonic():
    stride = 9.81 + 2 * np.sin(2 * THETA) + 0.5 * np.sin(4 * THETA) + 0.4 * np.sin(THETA) + 0.3 * np.sin(3 * THETA)
    assert harmonics.harmonic_ratio(amplitudes(stride)) == approx(3.571, abs=1e-3)
    assert harmonics.harmonic_ratio(amplitudes(stride), sideways=True) == approx(0.280, abs=1e-3)


def test_a_sawtooth_exact_and_sampled():
    assert indexes(2 / np.arange(1, 21)) == approx((0.242733, 0.374150), abs=1e-6)
    assert amplitudes(THETA)[:3] == approx([2.000201, 1.000402, 0.667269], abs=1e-6)
    assert indexes(amplitudes(THETA)) == approx((0.243392, 0.374320), abs=1e-6)


def test_a_healthy_stride_gives_back_its_series():
    series = harmonics.coefficients(HEALTHY)
    assert np.abs(series) == approx([*HEALTHY_MM, *[0] * 14], abs=1e-9)
    assert np.arctan2(series.real, -series.imag)[:6] == approx(HEALTHY_RAD)
    assert indexes(np.abs(series)) == HEALTHY_INDEXES
    assert harmonics.curve(series, 129) == approx([*HEALTHY, HEALTHY[0]])
    assert np.ptp(harmonics.curve(series, 129)) == approx(25.43, abs=0.005)


def test_acceleration_is_integrated_to_the_same_stride():
    series = harmonics.coefficients(9.81 - HEALTHY_TERMS @ (2 * np.pi * ORDERS) ** 2 / 1000)
    assert np.abs(series[:2]) == approx([0.063165, 1.689676], abs=1e-6)
    assert harmonics.harmonic_ratio(np.abs(series)) == approx(5.953488, abs=1e-6)
    assert 1000 * harmonics.displacement(series, np.array(1.0)) == approx(harmonics.coefficients(HEALTHY), abs=1e-9)


@pytest.mark.parametrize(
    ("stride", "expected"),
    [
        (10 * np.sin(2 * THETA), (1, 1)),
        (10 * np.sin(THETA), (0, 0)),
        (np.full(101, 9.81), (np.nan, np.nan)),
        (10 * np.sin(THETA) + 10 * np.sin(2 * THETA), (0.5, 0.5)),
        (10 * np.sin(THETA) + 40 * np.sin(2 * THETA), (0.941176, 0.8)),
        (5 * np.sin(THETA) + 10 * np.sin(2 * THETA), (0.8, 0.666667)),
        (10 * np.sin(2 * THETA) + 5 * np.arange(128) / 128, (0.965209, 0.801664)),
    ],
)
def test_both_indexes(stride, expected):
    assert indexes(amplitudes(stride)) == approx(expected, abs=1e-6, nan_ok=True)


def test_sideways_the_odd_harmonics_are_the_symmetric_ones():
    stride = 20 * np.sin(THETA) + 2 * np.sin(2 * THETA) + np.sin(3 * THETA)
    assert harmonics.amplitude_index(amplitudes(stride), sideways=True) == approx(0.913043, abs=1e-6)


@pytest.mark.parametrize(("noise", "error_pct"), [(0.01, 0.21), (0.05, 1.03), (0.1, 2.05)])
def test_noise_moves_the_amplitudes_little(noise, error_pct):
    strides = HEALTHY + np.random.default_rng(0).normal(0, noise * HEALTHY.std(), (2000, 128))
    errors = np.linalg.norm(amplitudes(strides)[:, :6] - HEALTHY_MM, axis=1) / np.linalg.norm(HEALTHY_MM)
    assert 100 * errors.mean() == approx(error_pct, rel=0.04)


def test_scale_offset_and_phase_do_not_matter():
    rng = np.random.default_rng(1)
    for _ in range(20):
        stride = np.roll(HEALTHY, rng.integers(128)) * 10 ** rng.uniform(-3, 3) + rng.uniform(-100, 100)
        assert indexes(amplitudes(stride)) == HEALTHY_INDEXES
