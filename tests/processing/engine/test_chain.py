import numpy as np

from processing._engine.chain import best_chain


def chain(times, landing, leftness):
    chosen, left = best_chain(*(np.array(values, dtype=float) for values in (times, landing, leftness)))
    return chosen.tolist(), "".join("L" if side else "R" for side in left)


def test_a_step_with_a_misleading_sway_takes_its_side_from_its_neighbours():
    assert chain([0, 1, 2, 3, 4], [4] * 5, [3, -3, -1, -3, 3]) == ([0, 1, 2, 3, 4], "LRLRL")


def test_a_jolt_between_two_steps_is_passed_over():
    assert chain([0, 1, 1.5, 2, 3], [4, 4, 3, 4, 4], [3, -3, 0, 3, -3]) == ([0, 1, 3, 4], "LRLR")


def test_a_marked_limp_keeps_its_short_steps():
    assert chain([0, 0.45, 2, 2.45, 4], [4] * 5, [2, -2, 2, -2, 2]) == ([0, 1, 2, 3, 4], "LRLRL")


def test_either_foot_may_start_after_a_pause():
    assert chain([0, 1, 9, 10], [4] * 4, [3, -3, -3, 3]) == ([0, 1, 2, 3], "LRRL")


def test_weak_candidates_make_no_chain():
    assert chain([0, 1, 2], [1, 1, 1], [0, 0, 0]) == ([], "")
    assert chain([], [], []) == ([], "")
