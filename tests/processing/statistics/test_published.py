"""The figures that belong to the Siegen study's published walks."""

import numpy as np
import polars as pl
import pytest

from processing._statistics.influence import correlation
from processing._statistics.yardstick import retest
from tests.support.reference import reference_path


def visit_means(key):
    """Rows CP1 to CP6 and TD1 to TD6; columns pre and post."""
    walks = pl.read_csv(reference_path("siegen-published/walks.csv"), infer_schema_length=None)
    means = walks.pivot("timepoint", index="participant", values=key, aggregate_function="mean")
    return means.sort("participant").select("pre", "post").to_numpy()


@pytest.mark.parametrize(
    ("key", "sd", "mdc95", "low", "high", "beyond"),
    [
        ("attenuation_ml", 12.045, 23.608, -31.963, 34.923, []),
        ("attenuation_vt", 4.515, 8.849, -9.782, 15.289, []),
        ("sternum_rms_ml", 0.193, 0.378, -0.484, 0.587, [6]),
        ("lumbar_rms_ap", 0.211, 0.413, -0.491, 0.680, []),
        ("sternum_roll_mean", 0.527, 1.034, -1.312, 1.617, [1]),
        ("speed", 0.176, 0.346, -0.572, 0.408, []),
    ],
)
def test_yardstick_and_verdicts(key, sd, mdc95, low, high, beyond):
    changes = np.diff(visit_means(key)).ravel()
    found = retest(changes[6:])
    assert (found.sd, found.mdc95, found.expected.low, found.expected.high) == pytest.approx(
        (sd, mdc95, low, high), abs=6e-4
    )
    assert [number for number, change in enumerate(changes[:6], 1) if found.expected.is_beyond(change)] == beyond


def test_the_running_control_drives_the_correlation_with_speed():
    found = correlation(visit_means("speed"), visit_means("lumbar_rms_vt"))
    assert (round(found.r, 2), round(found.driver.without, 2), found.driver.index) == (0.78, 0.18, 11)
