import numpy as np
import pytest

from processing._engine.series import at, integrate, median, overlaps, peak_between, smooth, unwrapped


@pytest.mark.parametrize("sigma", [1.5, 7.9, 8.1, 30.4, 200])
def test_smoothing_has_the_asked_width_and_no_lag(sigma):
    offsets = np.arange(-1000, 1001)
    response = smooth((offsets == 0).astype(float), sigma)
    assert (response.sum(), response @ offsets) == pytest.approx((1, 0), abs=1e-9)
    assert np.sqrt(response @ offsets**2) == pytest.approx(sigma, rel=0.03)


def test_a_peak_is_placed_between_samples():
    assert peak_between(-((np.arange(20) - 7.3) ** 2), np.array([5]), 0, 5) == pytest.approx([7.3])


def test_the_quick_helpers_agree_with_numpy():
    rng = np.random.default_rng(0)
    values, positions = rng.normal(size=50), rng.uniform(-5, 55, 200)
    assert at(values, positions) == pytest.approx(np.interp(positions, np.arange(50), values))
    assert (median(values), median(values[1:])) == (np.median(values), np.median(values[1:]))
    assert integrate(values, 10)[-1] == pytest.approx(np.trapezoid(values, dx=0.1))
    assert unwrapped(5 * values) == pytest.approx(np.unwrap(5 * values))


def test_to_touch_a_span_is_not_to_overlap_it():
    starts, ends = np.array([[0, 1], [0, 1.5], [2, 2], [4, 5], [5, 9]]).T
    assert overlaps(starts, ends, [(6, 7), (1, 4), (2.5, 3)]).tolist() == [False, True, True, False, True]
    assert not overlaps(starts, ends, []).any()
