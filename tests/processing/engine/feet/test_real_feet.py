"""Real foot sensors without labelled steps, checked against what else is known about the walk."""

from dataclasses import replace

import numpy as np
import pytest

from processing import read
from tests.support.feet_accuracy import tracks_of
from tests.support.gait_accuracy import FEET, cases, recording_of
from tests.support.reference import reference_path


def lengths_m(foot):
    return [foot.length_m(start, end) for start, end in zip(foot.initial_s, foot.initial_s[1:], strict=False)]


def test_opal_feet_with_parkinsons_disease_take_plausible_steps():
    for case in cases("stanford_opal"):
        recording = recording_of(case, [site for site in FEET if site in case.signals])
        tracks = tracks_of(recording.sensors, recording.rate_hz)
        for foot in tracks.values():
            known_m = [length for length in lengths_m(foot) if length]
            assert len(known_m) > 0.9 * len(foot.initial_s) > 20
            assert 0.2 < np.median(known_m) < max(known_m) < 1.7
            assert 0.2 < np.nanmedian(foot.initial_s - foot.final_s) / foot.stride_s < 0.45
        if len(tracks) == 2:
            left_m, right_m = (sum(filter(None, lengths_m(foot))) for foot in tracks.values())
            assert left_m == pytest.approx(right_m, rel=0.1)


def test_opals_on_other_parts_of_the_body_are_no_feet():
    case = next(case for case in cases("stanford_opal") if "head" in case.signals)
    for sensor in recording_of(case, ["head", "sternum", "lumbar", "left_thigh"]).sensors:
        assert not any(foot.usable for foot in tracks_of([sensor], 128).values())


def test_a_walk_round_a_closed_loop_ends_where_it_began():
    """Its first swing lands a stride from the start, so the loop is short of closing by that stride."""
    recording = read(reference_path("vendor-files", "xio-ngimu-csv", "short_walk.csv"))
    foot = tracks_of([replace(recording.sensors[0], site="left_foot")], recording.rate_hz)["left"]
    assert sum(lengths_m(foot)) == pytest.approx(23, abs=2)
    assert foot.length_m(foot.initial_s[0], foot.initial_s[-1]) < max(lengths_m(foot))
