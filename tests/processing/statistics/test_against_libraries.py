"""The same answers as pingouin gives, and as SciPy gives by enumerating every arrangement."""

import numpy as np
import pandas as pd
import pingouin
import pytest
from scipy import stats

from processing._statistics.distance import components, spread_of
from processing._statistics.effects import group_effect, paired_effect, pairs_needed
from processing._statistics.intervals import change_interval
from processing._statistics.ranks import false_discovery, holm, rank_sum_p, signed_rank_p
from processing._statistics.speed import slope_within
from processing._statistics.yardstick import icc


@pytest.fixture(autouse=True)
def unrounded(monkeypatch):
    for option in [name for name in pingouin.options if name.startswith("round.")]:
        monkeypatch.delitem(pingouin.options, option)


def visits(n, seed=0):
    random = np.random.default_rng(seed)
    first = random.normal(10, 3, n)
    return first, first + random.normal(0.8, 1.5, n)


@pytest.mark.parametrize("n", [5, 6, 20, 90])
def test_icc(n):
    first, second = visits(n)
    table = pd.DataFrame({"child": [*range(n)] * 2, "visit": [0] * n + [1] * n, "value": [*first, *second]})
    theirs = pingouin.intraclass_corr(table, "child", "visit", "value").set_index("Type").loc["ICC(A,1)"]
    found = icc(first, second)
    assert (found.value, found.low, found.high) == pytest.approx((theirs["ICC"], *theirs["CI95"]))


@pytest.mark.parametrize("n", [6, 20, 90])
def test_paired_effect(n):
    first, second = visits(n)
    found, theirs = paired_effect(second - first), pingouin.ttest(second, first, paired=True).iloc[0]
    assert (found.interval.low, found.interval.high) == pytest.approx(theirs["CI95"])
    assert found.p == pytest.approx(pingouin.wilcoxon(second, first, correction=False)["p_val"].item())
    assert found.size.value == pytest.approx(theirs["T"] / n**0.5 * (1 - 3 / (4 * (n - 1) - 1)), rel=2e-3)
    limits = np.array([found.size.low, found.size.high]) * n**0.5
    assert stats.nct.cdf(theirs["T"], n - 1, limits) == pytest.approx([0.975, 0.025], abs=1e-4)


@pytest.mark.parametrize(("a", "b"), [(6, 6), (5, 8), (50, 40)])
def test_group_effect(a, b):
    first, second = visits(a)[1], visits(b, seed=1)[0]
    found, theirs = group_effect(first, second), pingouin.ttest(first, second, correction=True).iloc[0]
    assert (found.interval.low, found.interval.high) == pytest.approx(theirs["CI95"])
    assert found.p == pytest.approx(pingouin.mwu(first, second)["p_val"].item())
    assert found.size.value == pytest.approx(pingouin.compute_effsize(first, second, eftype="hedges"), rel=1e-3)


def test_a_childs_interval_is_welchs_over_the_walks():
    pre, post = visits(6)[0], visits(5, seed=2)[1]
    found = change_interval(post.mean() - pre.mean(), pre_walks=[*pre, np.nan], post_walks=post)
    assert (found.low, found.high) == pytest.approx(pingouin.ttest(post, pre, correction=True)["CI95"].item())


@pytest.mark.parametrize("seed", range(4))
def test_rank_tests_stay_exact_with_ties(seed):
    first, second = np.random.default_rng(seed).integers(-3, 5, (2, 7)).astype(float)
    every_way = stats.PermutationMethod(n_resamples=np.inf)
    assert signed_rank_p(first) == pytest.approx(stats.wilcoxon(first[first != 0], method=every_way).pvalue)
    assert rank_sum_p(first, second[:5]) == pytest.approx(
        stats.mannwhitneyu(first, second[:5], method=every_way).pvalue
    )


def test_corrections():
    p = np.array([0.04, 0.001, 0.3, 0.03, 0.03, 0.9])
    assert holm(p) == pytest.approx(pingouin.multicomp(p, method="holm")[1])
    assert false_discovery(p) == pytest.approx(pingouin.multicomp(p, method="fdr_bh")[1])


@pytest.mark.parametrize(("effect", "outcomes"), [(0.5, 1), (1.0, 3), (-0.2, 2)])
def test_sample_size(effect, outcomes):
    theirs = pingouin.power_ttest(d=abs(effect), power=0.8, alpha=0.05 / outcomes, contrast="paired")
    assert pairs_needed(effect, outcomes=outcomes) == np.ceil(theirs)


def test_slope_is_that_of_a_regression_with_a_term_for_each_visit():
    random = np.random.default_rng(0)
    visit = np.repeat(np.arange(8), 5)
    speed = 1 + 0.1 * visit + random.normal(0, 0.1, 40)
    value = 0.9 * speed - 0.4 * visit + random.normal(0, 0.03, 40)
    theirs = pingouin.linear_regression(np.column_stack([speed, np.eye(8)[visit][:, 1:]]), value).iloc[1]
    found = slope_within(speed=speed, value=value, visit=visit)
    assert (found.value, found.low, found.high) == pytest.approx(theirs[["coef", "CI2.5", "CI97.5"]].tolist())


def test_components_are_the_eigenvectors_of_the_correlations():
    rows = np.random.default_rng(0).normal(size=(30, 5)) @ np.triu(np.ones((5, 5))) * [1, 10, 100, 1, 1]
    values, vectors = np.linalg.eigh(np.corrcoef(rows.T))
    found = components(rows)
    assert found.explained == pytest.approx(values[:-3:-1] / 5)
    assert np.abs(found.loadings) == pytest.approx(np.abs(vectors.T[:-3:-1]))


def test_a_member_can_be_taken_out_of_a_spread():
    rows = np.random.default_rng(0).normal(size=(7, 3))
    found = spread_of(rows).without(np.array([*rows[0, :2], np.nan]))
    assert found.mean == pytest.approx([*rows[1:, :2].mean(axis=0), rows[:, 2].mean()])
    assert found.sd == pytest.approx([*rows[1:, :2].std(axis=0, ddof=1), rows[:, 2].std(ddof=1)])
