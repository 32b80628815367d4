"""The likeliest sequence of steps among many candidates, by dynamic programming."""

import math

import numpy as np

from processing._engine.contacts import LONGEST_STEP
from processing._engine.series import Indexes, Mask
from processing._recording import Floats

SHORTEST_STEP = 0.3
OFF_BEAT_COST = 5.0
"""Times the squared logarithm of a step's time over the typical one: a limp costs little, an extra step a lot."""
RESTART_COST = 5.0
"""For setting off, and for landing twice on the same foot."""

_NOWHERE = -1


def best_chain(steps: Floats, landing: Floats, leftness: Floats) -> tuple[Indexes, Mask]:
    """The chosen candidates, and for each whether it is the left foot.

    `steps` are the candidates' times, in typical steps. Choosing one gains its `landing`, plus its `leftness` as a
    left contact or minus it as a right one. A state is 2 × candidate + left. Time is linear in the candidates.
    """
    times = steps.tolist()
    totals: list[float] = []
    parents: list[int] = []
    oldest, before_pause = 0, (0.0, _NOWHERE)
    for time, right_gain, left_gain in zip(
        times, (landing - leftness).tolist(), (landing + leftness).tolist(), strict=True
    ):
        while time - times[oldest] > LONGEST_STEP:
            state = 2 * oldest
            before_pause = max(before_pause, (totals[state], state), (totals[state + 1], state + 1))
            oldest += 1
        right = left = -math.inf
        right_state = left_state = _NOWHERE
        earlier = oldest
        while (gap := time - times[earlier]) >= SHORTEST_STEP:
            state, cost = 2 * earlier, OFF_BEAT_COST * math.log(gap) ** 2
            if totals[state] - cost > right:
                right, right_state = totals[state] - cost, state
            if totals[state + 1] - cost > left:
                left, left_state = totals[state + 1] - cost, state + 1
            earlier += 1
        afresh = (before_pause[0] - RESTART_COST, before_pause[1])
        to_right = max(afresh, (left, left_state), (right - RESTART_COST, right_state))
        to_left = max(afresh, (right, right_state), (left - RESTART_COST, left_state))
        totals += (to_right[0] + right_gain, to_left[0] + left_gain)
        parents += (to_right[1], to_left[1])
    states = _traced_back(totals, parents)
    return states // 2, states % 2 == 1


def _traced_back(totals: list[float], parents: list[int]) -> Indexes:
    states = []
    state = int(np.argmax(totals)) if max(totals, default=0) > 0 else _NOWHERE
    while state != _NOWHERE:
        states.append(state)
        state = parents[state]
    return np.array(states[::-1], dtype=np.intp)
