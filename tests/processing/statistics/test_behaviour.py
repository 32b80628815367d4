"""Error rates in simulation, and the answers at the limits."""

import numpy as np
import pytest

from processing._statistics.distance import Spread, score, similarity
from processing._statistics.effects import group_effect, paired_effect, pairs_needed
from processing._statistics.influence import mean_driver
from processing._statistics.intervals import change_interval
from processing._statistics.ranks import rank_sum_p, signed_rank_p, smallest_p
from processing._statistics.speed import at_equal_speed, slope_within, speed_may_explain
from processing._statistics.yardstick import Yardstick, direction, icc, retest


@pytest.mark.parametrize("controls", [5, 6, 20])
def test_unchanged_children_are_flagged_one_time_in_twenty(controls):
    studies = np.random.default_rng(controls).normal(0.3, 2, (3000, controls + 1))
    flagged = [retest(changes[1:]).expected.is_beyond(changes[0]) for changes in studies]
    assert np.mean(flagged) == pytest.approx(0.05, abs=0.01)


def test_mdc95_from_six_controls_would_flag_twice_as_many():
    studies = np.random.default_rng(0).normal(size=(3000, 7))
    assert np.mean([abs(changes[0]) > retest(changes[1:]).mdc95 for changes in studies]) == pytest.approx(
        0.11, abs=0.015
    )


@pytest.mark.parametrize(("effect_sds", "least", "most"), [(1, 0.97, 1), (0, 0.035, 0.065)])
def test_twenty_pairs_find_one_sd_and_seldom_find_nothing(effect_sds, least, most):
    effects = [paired_effect(changes) for changes in np.random.default_rng(1).normal(effect_sds, 1, (1500, 20))]
    assert least <= np.mean([effect.p < 0.05 for effect in effects]) <= most
    assert np.mean([effect.size.low < effect_sds < effect.size.high for effect in effects]) == pytest.approx(
        0.95, abs=0.015
    )


def test_six_pairs_cannot_go_below_one_in_thirty_two():
    assert signed_rank_p(np.arange(1.0, 7)) == smallest_p(6) == 1 / 32


def test_too_few_or_identical_controls_give_no_yardstick():
    assert retest(np.array([1.0, 2, 3, 4])) is None
    assert retest(np.array([0.4 - 0.1, 0.3, 0.5 - 0.2, 0.3, 0.3])) is None
    assert icc(np.arange(6.0), np.arange(6.0)) is None


def test_a_change_equal_to_the_threshold_is_within_it():
    assert not Yardstick(-0.3, 0.3).is_beyond(0.4 - 0.1)
    assert Yardstick(-0.3, 0.3).is_beyond(-0.301)


@pytest.mark.parametrize("n", [2, 6, 80])
@pytest.mark.parametrize("value", [0.0, 2.0])
def test_values_that_do_not_vary_give_no_interval(n, value):
    same = np.full(n, value)
    for effect in (paired_effect(same), group_effect(same, same)):
        assert effect.interval is effect.size is effect.driver is None
        assert 0 <= effect.p <= 1
    assert rank_sum_p(same, same) == 1


def test_one_walk_gives_no_interval():
    assert change_interval(1, pre_walks=[1], post_walks=[2, 2.1, 1.9]) is None


def test_no_trial_finds_no_effect():
    assert pairs_needed(0) is None
    assert pairs_needed(50) == 2


def test_one_child_drives_a_mean():
    driver = mean_driver(np.array([0.1, -0.2, 0.0, 9.0, 0.2, -0.1]))
    assert (driver.index, driver.without) == (3, pytest.approx(0))
    assert np.mean([bool(mean_driver(row)) for row in np.random.default_rng(0).normal(size=(1000, 6))]) < 0.07


def test_one_control_widens_the_yardstick():
    assert retest(np.array([0.1, -0.1, 0.1, -0.1, 0, 5])).sd_without_outlier == pytest.approx(0.1)


@pytest.mark.parametrize(("post", "expected"), [(8, "toward"), (3, "away"), (20, "away"), (15, None)])
def test_direction_counts_an_overshoot_as_away(post, expected):
    assert direction(pre=5, post=post, control=10) == expected


@pytest.mark.parametrize(
    ("change", "post_speed", "slope", "explains"),
    [
        (0.2, 1.2, None, True),
        (-0.2, 1.2, 1, False),
        (0.1, 1.06, 1, True),
        (0.5, 1.06, 1, False),
        (0.01, 1.01, 1, False),
    ],
)
def test_speed_explains_a_change_only_if_it_moved_enough_the_same_way(change, post_speed, slope, explains):
    assert speed_may_explain(change, pre_speed=1, post_speed=post_speed, slope=slope) is explains


def test_a_slope_that_may_be_noise_is_not_used():
    random = np.random.default_rng(0)
    assert slope_within(speed=random.normal(size=24), value=random.normal(size=24), visit=np.arange(24) // 6) is None
    assert at_equal_speed(0.3, speed_change=0.2, slope=1.5) == pytest.approx(0)


def test_score_and_its_shares():
    found = score(np.array([3.0, -4.0]))
    assert (found.distance, *found.shares) == pytest.approx((12.5**0.5, 0.36, 0.64))
    assert score(np.array([3.0, np.nan])) is None


def test_a_shifted_curve_has_the_same_shape_at_a_distance():
    wave = np.sin(np.linspace(0, 2 * np.pi, 101))
    found = similarity(wave + 2, Spread(6, wave, np.ones(101)))
    assert (found.shape, found.distance, found.inside) == pytest.approx((1, 2, 0))
