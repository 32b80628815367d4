from functools import cache

import pytest

from processing import Settings
from processing._analysis import analyze_trial
from processing._trial import Correction, Trial
from tests.support.walking import codes, steady, walked


@cache
def reviewed(*corrections, events="auto"):
    return analyze_trial(walked().recording, Trial(height_m=1.3, corrections=corrections), Settings(events=events))


def middle(span):
    return (span.start + span.end) / 2


def a_stride():
    return steady(reviewed())[3]


def test_an_excluded_walk_stays_listed_but_leaves_the_means():
    first, second, third = reviewed().walks
    result = reviewed(Correction("exclude_walk", middle(second)))
    assert [walk.excluded for walk in result.walks] == [False, True, False]
    assert result.parameters["cadence"] == pytest.approx(
        (first.parameters["cadence"] + third.parameters["cadence"]) / 2
    )


@pytest.mark.parametrize("with_side", [True, False])
def test_an_excluded_stride_is_the_only_one_to_go(with_side):
    stride = a_stride()
    result = reviewed(Correction("exclude_stride", middle(stride), side=stride.side if with_side else None))
    assert {one.start for one in steady(reviewed())} - {one.start for one in steady(result)} == {stride.start}


def test_a_moved_contact_moves_its_strides_and_keeps_their_length():
    stride = a_stride()
    result = reviewed(Correction("move_contact", stride.start + 0.03, start=stride.start + 0.05))
    moved = next(one for one in result.strides if one.end == stride.end)
    assert (moved.start, moved.side) == (stride.start + 0.05, stride.side)
    assert moved.parameters["stride_length"] == stride.parameters["stride_length"]


def test_a_removed_contact_takes_its_strides_along_until_it_is_added_again():
    t = a_stride().start
    removed = reviewed(Correction("remove_contact", t))
    assert not [stride for stride in steady(removed) if stride.start <= t <= stride.end]
    restored = reviewed(Correction("remove_contact", t), Correction("add_contact", t))
    assert restored.strides == reviewed().strides


def test_a_contact_added_where_one_is_found_counts_once():
    stride = a_stride()
    result = reviewed(Correction("add_contact", stride.start + 0.02, side=stride.side))
    assert len(result.initial_contacts) == len(reviewed().initial_contacts)


def test_turns_can_be_removed_added_and_moved():
    turn = reviewed().turns[0]
    removal = Correction("remove_turn", middle(turn))
    assert (len(reviewed(removal).turns), len(reviewed(removal).walks)) == (1, 2)
    added = reviewed(removal, Correction("add_turn", middle(turn), turn.start, turn.end))
    assert added.turns[0].angle_deg == pytest.approx(turn.angle_deg, abs=5)
    assert len(added.walks) == 3
    moved = reviewed(Correction("move_turn", middle(turn), turn.start - 1, turn.end))
    assert moved.walks[0].end == moved.turns[0].start == turn.start - 1


def test_corrections_carry_over_to_another_method():
    t = a_stride().start
    result = reviewed(Correction("remove_contact", t), events="trunk")
    assert min(abs(contact.t - t) for contact in result.initial_contacts) > 0.3
    assert "correction_unmatched" not in codes(result)


@pytest.mark.parametrize(
    "correction",
    [
        Correction("exclude_walk", 1.0),
        Correction("exclude_stride", 1.0),
        Correction("remove_contact", 1.0),
        Correction("move_contact", 1.0, start=1.1),
        Correction("add_contact", 999.0),
        Correction("add_contact", float("nan")),
        Correction("remove_turn", 1.0),
        Correction("move_turn", 1.0, 1.0, 2.0),
        Correction("add_turn", 5.0, 6.0, 5.0),
    ],
    ids=lambda correction: correction.kind,
)
def test_a_correction_without_a_target_changes_nothing_and_says_so(correction):
    result = reviewed(correction)
    assert codes(result).count("correction_unmatched") == 1
    assert result.parameters == reviewed().parameters
