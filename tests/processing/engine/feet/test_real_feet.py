"""Real foot sensors without labelled steps, checked against what else is known about the walk."""

import numpy as np
import pytest

from processing import read
from processing._recording import Sensor
from processing._simulator import Protocol, simulate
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


def test_real_handling_around_a_short_walk_neither_hides_nor_outnumbers_it():
    """The Opal's first 46 s and last 35 s are handling, standing and jumps."""
    handled = read(reference_path("vendor-files", "apdm-h5-v5", "20251009-143317_Walk.h5")).sensors[0]
    walk = simulate(protocol=Protocol(passes=1))
    foot = walk.recording.by_site["left_foot"]
    acc, gyr = (
        np.vstack([around[: 46 * 128], inside, around[252 * 128 :]])
        for around, inside in ((handled.acc_mps2, foot.acc_mps2), (handled.gyr_radps, foot.gyr_radps))
    )
    found_s = tracks_of([Sensor("foot", "left_foot", acc, gyr)], 128)["left"].initial_s - 46
    steps_s = [contact.t for contact in walk.truth.initial_contacts if contact.side == "left"]
    assert found_s[(found_s > 0) & (found_s < steps_s[3] + 0.5)] == pytest.approx(steps_s[:4], abs=0.03)
    assert len(found_s) <= len(steps_s) + 2


def test_a_walk_round_a_closed_loop_ends_where_it_began():
    """Its first swing lands a stride from the start, so the loop is short of closing by that stride."""
    recording = read(
        reference_path("vendor-files", "xio-ngimu-csv", "short_walk.csv"), placement={"short_walk": "left_foot"}
    )
    foot = tracks_of(recording.sensors, recording.rate_hz)["left"]
    assert sum(lengths_m(foot)) == pytest.approx(23, abs=2)
    assert foot.length_m(foot.initial_s[0], foot.initial_s[-1]) < max(lengths_m(foot))
