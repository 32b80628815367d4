"""Accuracy on real recordings must not fall below the targets of docs/accuracy.md."""

import pytest

from tests.support.gait_accuracy import TARGETS, VARIANTS, figures, scorer


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("target", TARGETS, ids=str)
def test_reaches_the_targets(target, variant):
    reached = figures(target, VARIANTS[variant])
    assert [need for need in target.needs if not scorer().holds(reached, need)] == [], reached
