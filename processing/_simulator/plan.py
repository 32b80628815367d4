"""Where and when each foot lands."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from processing._recording import Floats
from processing._simulator.legs import Leg, legs_for
from processing._simulator.scenario import Protocol, Walker

HOP_S = 1.2
_NO_WALK = -1


@dataclass(frozen=True)
class TrueTurn:
    """`angle_deg` is positive to the left."""

    start: float
    end: float
    angle_deg: float


@dataclass(frozen=True, eq=False)
class Plan:
    """One row per beat of the walking rhythm: even rows are the left foot's, odd rows the right's.

    The rhythm goes on while the walker stands, with `vigour` 0, so that the trunk has one unbroken phase. A full step
    has a vigour of about 1. `path_m` is the point of the walking line beside which the heel lands. `walk` is -1
    outside the straight walks.
    """

    legs: tuple[Leg, Leg]
    step_s: float
    step_m: float
    contact_s: Floats
    toe_off_s: Floats
    vigour: Floats
    full: NDArray[np.bool_]
    walk: NDArray[np.int64]
    path_m: Floats
    heel_m: Floats
    foot_heading_rad: Floats
    turns: tuple[TrueTurn, ...]
    hops_s: tuple[float, ...]
    duration_s: float

    def steps_of(self, foot: int) -> NDArray[np.intp]:
        """The rows in which the left (0) or the right foot (1) really moves."""
        rows = np.flatnonzero(self.vigour > 0)
        return rows[rows % 2 == foot]


def heading_rad(turns: tuple[TrueTurn, ...], time_s: Floats) -> Floats:
    """The walking direction: level between turns, with a bell-shaped rate in each."""
    if not turns:
        return np.zeros_like(time_s)
    bounds = [moment for turn in turns for moment in (turn.start, turn.end)]
    count = np.interp(time_s, bounds, np.repeat(np.arange(len(turns) + 1), 2)[1:-1])
    index = np.minimum(count.astype(int), len(turns) - 1)
    angles = np.radians([turn.angle_deg for turn in turns])
    return (np.cumsum(angles) - angles)[index] + angles[index] * (1 - np.cos(np.pi * (count - index))) / 2


class _Beats:
    """Collects the rows of a plan."""

    def __init__(self, walker: Walker, rng: np.random.Generator) -> None:
        self.legs = walker.legs or legs_for(walker.gait, walker.affected_side)
        # Step length grows with about the root of speed (Grieve and Gear 1966).
        self.step_m = 1.2 * walker.froude**0.52 * 0.53 * walker.height_m
        self.step_s = self.step_m / walker.speed_mps
        self.variability, self.rng = walker.variability, rng
        self.now_s = -2 * self.step_s
        self.rows: list[tuple[float, float, float, int, bool]] = [(self.now_s, 0, 0, _NO_WALK, False)]

    def stand_until(self, end_s: float) -> None:
        count = 2 * max(1, round((end_s - self.now_s) / self.step_s / 2))
        self.rows += [(t, 0, 0, _NO_WALK, False) for t in np.linspace(self.now_s, end_s, count + 1)[1:]]
        self.now_s = end_s

    def step(self, walk: int, length: float = 1.0, time: float = 1.0) -> None:
        leg = self.legs[len(self.rows) % 2]
        slower, longer = 1 + self.variability * np.clip(self.rng.normal(size=2), -2.5, 2.5)
        self.now_s += self.step_s * leg.time_share * time * slower
        vigour = max(length, 0.4) * longer
        self.rows.append((self.now_s, self.step_m * leg.length_share * length * longer, vigour, walk, length == 1))

    def straight(self, walk: int, distance_m: float, *, halts: bool) -> None:
        """Speed up, walk on and slow down. A halt brings the trailing foot beside the other."""
        mean_step_m = self.step_m * (self.legs[0].length_share + self.legs[1].length_share) / 2
        self.step(walk, 0.75, 1.1)
        for _ in range(max(0, round(distance_m / mean_step_m - 1.6))):
            self.step(walk)
        self.step(walk, 0.85, 1.03)
        if halts:
            self.step(walk, 0.0, 1.1)


def _turn_signs(pattern: str, rng: np.random.Generator) -> Iterator[float]:
    for letter in itertools.cycle(pattern or "?"):
        yield {"l": 1.0, "r": -1.0}.get(letter) or float(rng.choice([-1, 1]))


def plan_steps(walker: Walker, protocol: Protocol, rng: np.random.Generator) -> Plan:
    beats, turns = _Beats(walker, rng), []
    signs, pauses = _turn_signs(protocol.turns, rng), dict(protocol.pauses)
    beats.stand_until(protocol.standing_s + 0.6 * beats.step_s)
    for walk in itertools.count():
        last = beats.now_s > protocol.duration_s if protocol.duration_s else walk + 1 >= protocol.passes
        if walk in pauses:
            beats.straight(walk, protocol.walkway_m / 2, halts=True)
            beats.stand_until(beats.now_s + pauses[walk])
        beats.straight(walk, protocol.walkway_m / (2 if walk in pauses else 1), halts=last)
        if last:
            break
        start_s = beats.now_s
        for _ in range(protocol.turn_steps):
            beats.step(_NO_WALK, 0.3, 1.08)
        turns.append(TrueTurn(start_s, beats.now_s, 180 * next(signs)))
    hops_s = tuple(beats.now_s + HOP_S * (hop + 1) for hop in range(protocol.hops))
    duration_s = protocol.duration_s or max((beats.now_s, *hops_s)) + protocol.closing_s
    beats.stand_until(max(duration_s, beats.now_s) + 2 * beats.step_s)

    contact_s, length_m, vigour, walks, full = (np.array(column) for column in zip(*beats.rows, strict=True))
    foot = np.arange(len(contact_s)) % 2
    direction = heading_rad(tuple(turns), contact_s)
    path_m = np.cumsum(length_m[:, None] * np.column_stack([np.cos(direction), np.sin(direction)]), axis=0)
    # A foot is put down the way the body will face when it stands on it.
    foot_heading = heading_rad(tuple(turns), contact_s + 0.4 * beats.step_s)
    beside_m = 0.035 * walker.height_m * (1 - 2 * foot)
    heel_m = path_m + beside_m[:, None] * np.column_stack([-np.sin(foot_heading), np.cos(foot_heading)])
    # Double support takes a fifth of a step at one's own pace, and more the slower one walks.
    double_support = np.clip(0.44 - 0.52 * walker.froude, 0.1, 0.4)
    toe_off_s = contact_s - (1 - double_support) * np.diff(contact_s, prepend=contact_s[0])
    return Plan(
        legs=beats.legs,
        step_s=beats.step_s,
        step_m=beats.step_m,
        contact_s=contact_s,
        toe_off_s=toe_off_s,
        vigour=vigour,
        full=full,
        walk=walks,
        path_m=path_m,
        heel_m=heel_m,
        foot_heading_rad=foot_heading,
        turns=tuple(turns),
        hops_s=hops_s,
        duration_s=duration_s,
    )
