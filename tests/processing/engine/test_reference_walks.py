"""Real Opal recordings that have no step labels, held against what is known about them."""

import json
from functools import cache

import numpy as np
import pytest

from processing import analyze, read
from tests.support.gait_accuracy import cases, recording_of
from tests.support.reference import reference_path
from tests.support.walking import LUMBAR, codes, cut, timing_errors_s

MOSTLY_FROZEN = "pt5_v27-1_t1"


@cache
def opal_walk():
    return read(reference_path("vendor-files", "apdm-h5-v5", "20251009-143317_Walk.h5"))


@cache
def parkinson():
    return {case.folder.name: case for case in cases("stanford_opal")}


def test_the_opal_walk_has_nine_right_hand_u_turns():
    result = analyze(opal_walk())
    assert [turn.start for turn in result.turns] == pytest.approx([65, 85, 105, 126, 146, 168, 188, 208, 229], abs=1.5)
    assert [turn.angle_deg for turn in result.turns] == pytest.approx([-180] * 9, abs=10)
    assert result.parameters["cadence"] == pytest.approx(119, abs=3)
    assert result.parameters["lumbar_hr_vt"] > 1.5


@pytest.mark.parametrize(
    "span", [(0, 12), (24.5, 46), (251, 272), (282, 287)], ids=["fitting", "jumps", "more", "removal"]
)
def test_its_jumps_and_handling_are_not_walking(span):
    assert "no_walking" in codes(analyze(cut(opal_walk(), *span)))


def test_four_seconds_from_the_middle_of_any_healthy_walk_give_its_cadence():
    for case in cases("voisard_uturn")[::3]:
        contacts = [contact["t"] for contact in case.reference["initial_contacts"]]
        result = analyze(cut(recording_of(case, LUMBAR), contacts[3] - 0.2, contacts[3] + 3.8))
        assert result.parameters["stride_time"] == pytest.approx((contacts[9] - contacts[3]) / 3, rel=0.03)


def test_every_walk_with_parkinsons_disease_gives_sensible_values():
    for name, case in parkinson().items():
        result = analyze(recording_of(case, list(case.signals)), height_m=1.7)
        json.dumps(result.to_dict(), allow_nan=False)
        slowest, cadence = (0.05, 50) if name == MOSTLY_FROZEN else (0.7, 90)
        assert slowest < result.parameters["speed"] < 1.3, name
        assert cadence < result.parameters["cadence"] < 135, name
        assert len(result.turns) >= (1 if name == MOSTLY_FROZEN else 4), name


def test_there_the_lower_back_finds_the_steps_that_the_foot_finds():
    errors = []
    for name, case in parkinson().items():
        if name != MOSTLY_FROZEN:
            back, foot = (analyze(recording_of(case, [site])).initial_contacts for site in ("lumbar", "right_foot"))
            errors += list(np.abs(timing_errors_s(back, foot)))
    assert np.mean(np.array(errors) < 0.1) > 0.95
    assert np.median(errors) < 0.025
