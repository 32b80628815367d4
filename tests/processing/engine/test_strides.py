from dataclasses import replace

import numpy as np
import pytest

from processing import analyze
from processing._simulator import Protocol, Walker
from tests.support.walking import FEET, LUMBAR, changed, cut, steady, walked, wearing

SITES = pytest.mark.parametrize("sites", [LUMBAR, LUMBAR + FEET], ids="+".join)


@SITES
def test_starts_and_stops_stay_out_of_the_means(sites):
    simulation = walked()
    result = analyze(wearing(simulation.recording, sites), height_m=1.3)
    assert not result.strides[0].steady
    assert not result.strides[-1].steady
    assert result.parameters["lumbar_rms_vt"] == pytest.approx(simulation.truth.parameters["lumbar_rms_vt"], rel=0.03)


@SITES
def test_a_pause_stays_in_its_walk_but_in_no_stride(sites):
    simulation = walked(protocol=Protocol(passes=3, walkway_m=8, pauses=((1, 4.0),)))
    result = analyze(wearing(simulation.recording, sites))
    assert len(result.walks) == 3
    assert max(stride.end - stride.start for stride in result.strides) < 1.5
    assert result.parameters["cadence"] == pytest.approx(simulation.truth.parameters["cadence"], rel=0.01)


@SITES
@pytest.mark.parametrize("start_s", [2.5, 7.0])
def test_four_seconds_of_walking_are_enough(sites, start_s):
    simulation = walked(protocol=Protocol(passes=1, walkway_m=15))
    result = analyze(wearing(cut(simulation.recording, start_s, start_s + 4), sites))
    assert len(result.walks) == 1
    assert result.parameters["cadence"] == pytest.approx(simulation.truth.parameters["cadence"], rel=0.04)


@SITES
def test_no_stride_spans_a_gap(sites):
    recording = wearing(walked(protocol=Protocol(passes=1, walkway_m=15)).recording, sites)
    result = analyze(replace(recording, gaps=((recording.by_site["lumbar"].label, (8.0, 8.6)),)))
    assert not [stride for stride in result.strides if stride.start < 8.6 and stride.end > 8.0]
    assert steady(result)[0].end < 8.0 < steady(result)[-1].start


def test_a_knocked_sensor_takes_its_strides_out():
    recording = walked(protocol=Protocol(passes=1, walkway_m=15)).recording

    def knocked(acc, gyr):
        acc[1024:1060] += 15 * np.hanning(36)[:, None]
        return acc, gyr

    result = analyze(changed(recording, LUMBAR, knocked))
    assert [stride.steady for stride in result.strides if stride.start < 8.14 < stride.end] == [False, False]
    assert len(steady(result)) > 15


def test_an_uneven_gait_keeps_its_variability():
    simulation = walked(Walker(gait="crouch", speed_mps=0.7, variability=0.09), Protocol())
    result = analyze(simulation.recording)
    true = [stride.end - stride.start for stride in simulation.truth.strides if stride.steady]
    assert np.std([stride.end - stride.start for stride in steady(result)]) == pytest.approx(np.std(true), rel=0.15)
