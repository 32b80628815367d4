"""What cannot be measured is left out, and the rest is kept."""

from dataclasses import replace

import numpy as np
import pytest

from processing._recording import Sensor
from processing._simulator import Protocol, simulate
from tests.support.feet_accuracy import errors_against, tracks_of

RATE_HZ = 128


@pytest.fixture(scope="module")
def walk():
    return simulate(protocol=Protocol(passes=2, walkway_m=8))


@pytest.fixture
def foot(walk):
    return walk.recording.by_site["left_foot"]


@pytest.fixture
def strides(walk):
    return [stride for stride in walk.truth.strides if stride.side == "left" and stride.steady]


def tracked(sensor):
    return tracks_of([replace(sensor, site="left_foot")], RATE_HZ)["left"]


def cut(sensor, start_s, end_s):
    inside = slice(round(start_s * RATE_HZ), round(end_s * RATE_HZ))
    return replace(sensor, acc_mps2=sensor.acc_mps2[inside], gyr_radps=sensor.gyr_radps[inside])


FAULTS = {
    "dead": lambda acc, gyr: (0 * acc, 0 * gyr),
    "lying on a table": lambda acc, gyr: (np.resize(acc[:256], acc.shape), np.resize(gyr[:256], gyr.shape)),
    "dead gyroscope": lambda acc, gyr: (acc, 0 * gyr),
    "dead accelerometer": lambda acc, gyr: (0 * acc, gyr),
    "frozen accelerometer": lambda acc, gyr: (0 * acc + acc[0], gyr),
    "gyroscope in degrees": lambda acc, gyr: (acc, np.degrees(gyr)),
    "accelerometer in g": lambda acc, gyr: (acc / 9.81, gyr),
    "mirrored gyroscope": lambda acc, gyr: (acc, -gyr),
    "noise": lambda acc, gyr: tuple(np.random.default_rng(0).normal(0, 5, (2, *acc.shape))),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_sensor_is_unusable_and_spares_the_other_foot(walk, foot, fault):
    faulty = Sensor("left", "left_foot", *FAULTS[fault](foot.acc_mps2, foot.gyr_radps))
    tracks = tracks_of([faulty, walk.recording.by_site["right_foot"]], RATE_HZ)
    assert not tracks["left"].usable
    assert tracks["left"].length_m(4, 5) is None
    assert errors_against(walk.truth, {"right": tracks["right"]})["missed"] == []


@pytest.mark.parametrize("site", ["lumbar", "sternum"])
def test_a_trunk_sensor_is_no_foot(walk, site):
    assert not tracked(walk.recording.by_site[site]).usable


def test_feet_that_move_as_one_take_no_steps(foot):
    tracks = tracks_of([foot, replace(foot, site="right_foot")], RATE_HZ)
    assert not any(track.usable for track in tracks.values())


def test_a_sensor_that_freezes_keeps_its_earlier_steps(foot, strides):
    frozen = np.minimum(np.arange(len(foot.acc_mps2)), round((strides[3].end + 0.6) * RATE_HZ))
    track = tracked(replace(foot, acc_mps2=foot.acc_mps2[frozen], gyr_radps=foot.gyr_radps[frozen]))
    assert track.initial_s[-1] == pytest.approx(strides[3].end, abs=0.03)
    assert track.length_m(strides[2].start, strides[2].end) == pytest.approx(strides[2].length_m, rel=0.02)


def test_a_swing_with_lost_samples_has_no_length(foot, strides):
    time_s = np.arange(len(foot.acc_mps2)) / RATE_HZ
    track = tracked(replace(foot, filled=(time_s > strides[1].toe_off) & (time_s < strides[1].toe_off + 0.15)))
    assert [track.length_m(stride.start, stride.end) is None for stride in strides[:3]] == [False, True, False]
    assert track.length_m(strides[0].start, strides[2].end) is None


@pytest.mark.parametrize(("signal", "limit"), [("acc_mps2", 2 * 9.81), ("gyr_radps", np.radians(250))])
def test_a_sensor_with_too_narrow_a_range_gives_contacts_but_no_lengths(walk, foot, strides, signal, limit):
    track = tracked(replace(foot, **{signal: np.clip(getattr(foot, signal), -limit, limit)}))
    assert errors_against(walk.truth, {"left": track})["missed"] == []
    assert {track.length_m(stride.start, stride.end) for stride in strides} == {None}


def test_a_briefly_clipped_peak_costs_no_length(foot, strides):
    limit = 0.9 * np.abs(foot.gyr_radps).max()
    track = tracked(replace(foot, gyr_radps=np.clip(foot.gyr_radps, -limit, limit)))
    for stride in strides:
        assert track.length_m(stride.start, stride.end) == pytest.approx(stride.length_m, rel=0.02)


def test_lengths_take_nearby_times_and_span_strides(foot, strides):
    track, first, third = tracked(foot), strides[0], strides[2]
    assert track.length_m(first.start + 0.1, first.end - 0.1) == pytest.approx(first.length_m, rel=0.02)
    assert track.length_m(first.start, third.end) == pytest.approx(sum(s.length_m for s in strides[:3]), rel=0.02)
    assert track.length_m(0.5, first.end) is None
    assert track.length_m(first.end, first.start) is None


@pytest.mark.parametrize("phase", np.arange(0, 1, 0.05).round(2))
def test_a_recording_may_open_and_close_anywhere_in_the_cycle(walk, foot, strides, phase):
    start_s = round((strides[0].start + phase) * RATE_HZ) / RATE_HZ
    track = tracked(cut(foot, start_s, start_s + 3.7))
    initial_s, final_s = (
        np.array([contact.t for contact in contacts if contact.side == "left"]) - start_s
        for contacts in (walk.truth.initial_contacts, walk.truth.final_contacts)
    )
    assert all(np.abs(initial_s - t).min() < 0.03 for t in track.initial_s)
    assert all(np.abs(final_s - t).min() < 0.03 for t in track.final_s[np.isfinite(track.final_s)])
    assert all(np.abs(track.initial_s - t).min() < 0.03 for t in initial_s if 0.25 < t < 3.5)
    for stride in strides:
        length_m = track.length_m(stride.start - start_s, stride.end - start_s)
        assert length_m is None or length_m == pytest.approx(stride.length_m, rel=0.03)


def test_any_scrap_of_signal_gives_ordered_contacts_without_a_warning(foot):
    rng = np.random.default_rng(1)
    for samples in [*range(1, 8), *rng.integers(8, 700, 150)]:
        start = rng.integers(len(foot.acc_mps2) - samples)
        scrap = cut(foot, start / RATE_HZ, (start + samples) / RATE_HZ)
        spikes = rng.normal(0, 30, (samples, 3)) * (rng.random((samples, 1)) < rng.choice([0, 0.01, 0.2]))
        with np.errstate(all="raise", under="ignore"):
            track = tracked(replace(scrap, acc_mps2=scrap.acc_mps2 + spikes))
        events_s = np.column_stack([track.final_s, track.initial_s]).ravel()[1:]
        assert (np.diff(events_s, prepend=0, append=samples / RATE_HZ) > 0).all()
