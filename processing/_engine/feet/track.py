"""From movements to steps: which of them are swings, and where each put the foot down."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from processing._engine import quaternions
from processing._engine.feet.checks import FEWEST_SWINGS, like_a_foot, measurable, walking
from processing._engine.feet.contacts import landings, lift_offs
from processing._engine.feet.path import Path, follow
from processing._engine.feet.rests import find_movements
from processing._engine.feet.segments import norm
from processing._engine.gait import Motion
from processing._engine.series import Mask
from processing._recording import Floats, Sensor
from processing._sites import Side

SHORTEST_M, SHORTEST_STRIDES = 0.05, 0.1
"""A movement that travels less is a shuffle, or a pivot on the floor."""
SWING_STRIDES = (0.08, 1.2)
LANDED_SPEED, LANDED_STRIDES = 0.25, 0.04
"""A swing that the recording cuts short counts if it has slowed to this share of its top speed, and this long ago."""
TOGETHER_SWINGS = 0.3
"""Feet whose swings are less far apart than this share of a swing are hopping, or being carried."""
NEAREST_STRIDES = 0.35


def _empty() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class FootTrack:
    """One foot's swings. Each leaves the floor at `final_s` and lands at `initial_s`.

    The first of `final_s` is NaN if the recording opens in mid-swing. `prints_m` are the places where the foot came
    to rest, and `doubts` counts the movements up to each whose path is not believed. `pitch_radps` is a series on the
    recording's clock, positive when the toes rise. `heading_deg`, positive to the left, is known at `rests_s`.
    """

    pitch_radps: Floats
    stride_s: float = 0.0
    final_s: Floats = field(default_factory=_empty)
    initial_s: Floats = field(default_factory=_empty)
    rests_s: Floats = field(default_factory=_empty)
    heading_deg: Floats = field(default_factory=_empty)
    prints_m: Floats = field(default_factory=_empty)
    doubts: Floats = field(default_factory=_empty)

    @property
    def usable(self) -> bool:
        return len(self.initial_s) > 0

    def length_m(self, start_s: float, end_s: float) -> float | None:
        """The level distance between the prints of the contacts at about these times, if it can be trusted."""
        first, last = self._swing_at(start_s), self._swing_at(end_s)
        if first is None or last is None or first >= last or self.doubts[first] != self.doubts[last]:
            return None
        return float(np.hypot(*(self.prints_m[last] - self.prints_m[first])))

    def _swing_at(self, moment_s: float) -> int | None:
        slack_s = NEAREST_STRIDES * self.stride_s
        first, end = self.initial_s.searchsorted((moment_s - slack_s, moment_s + slack_s))
        return min(range(first, end), key=lambda swing: abs(self.initial_s[swing] - moment_s), default=None)

    def only(self, swings: Mask) -> Self:
        if np.count_nonzero(swings) < FEWEST_SWINGS:
            swings = np.zeros_like(swings)
        rows = ("final_s", "initial_s", "prints_m", "doubts")
        return replace(self, **{name: getattr(self, name)[swings] for name in rows})


def track_feet(feet: Mapping[Side, tuple[Sensor, Motion]], rate_hz: float) -> dict[Side, FootTrack]:
    """The steps of one foot or of both. A sensor that does not move like a walking foot gets none."""
    tracks = {side: _track(sensor, motion, rate_hz) for side, (sensor, motion) in feet.items()}
    if len(tracks) == 2 and all(track.usable for track in tracks.values()):
        left, right = tracks["left"], tracks["right"]
        return {"left": left.only(_alternates(left, right)), "right": right.only(_alternates(right, left))}
    return tracks


def _track(sensor: Sensor, motion: Motion, rate_hz: float) -> FootTrack:
    movements = find_movements(motion, rate_hz)
    if movements is None:
        return FootTrack(np.zeros(len(motion.quat)))
    path = follow(motion, movements, rate_hz)
    leaves, arrives = movements.leaves, movements.arrives
    travel_m = path.position_m[arrives] - path.position_m[leaves]
    pitch_radps = -sensor.gyr_radps @ _leftward(motion.quat[arrives], travel_m * path.closes[:, None])
    final_s, initial_s = lift_offs(path, pitch_radps, rate_hz) / rate_hz, landings(path, rate_hz) / rate_hz
    swings = _swings(path, norm(travel_m), initial_s - final_s)
    swings[-1] &= not movements.cut[1] or _lands_before_the_end(path, initial_s[-1], rate_hz)
    swings[swings] = walking(initial_s[swings] / movements.stride_s, like_a_foot(sensor, motion, path)[swings])
    if movements.cut[0]:
        final_s[0] = np.nan
    # The velocity of a twitch on the spot is mostly drift, but it moves the foot too little to matter.
    doubtful = ~measurable(sensor, path) & (norm(travel_m) > SHORTEST_M)
    rests = np.column_stack([leaves, arrives]).ravel()
    return FootTrack(
        pitch_radps,
        movements.stride_s,
        final_s,
        initial_s,
        rests / rate_hz,
        _heading_deg(motion.quat[rests]),
        path.position_m[arrives],
        np.cumsum(doubtful, dtype=float),
    ).only(swings)


def _leftward(quat: Floats, travel_m: Floats) -> Floats:
    """In the sensor's axes, the level direction to the left of where the foot travels: the axis it pitches about."""
    left = np.column_stack([-travel_m[:, 1], travel_m[:, 0], np.zeros(len(travel_m))])
    axis = quaternions.rotate(quaternions.inverse(quat), left).sum(axis=0)
    return axis / max(np.linalg.norm(axis), 1e-9)


def _heading_deg(quat: Floats) -> Floats:
    """From rest to rest, because the summed vertical rate of a foot that pitches and rolls is not its heading.

    Every movement counts, and the time between two: a foot that pivots on the floor turns without a step.
    """
    w, _, _, z = quaternions.multiply(quat[1:], quaternions.inverse(quat[:-1])).T
    return np.append(0, np.cumsum(np.degrees(np.arctan2(2 * w * z, w**2 - z**2))))


def _swings(path: Path, distance_m: Floats, airborne_s: Floats) -> Mask:
    shortest_s, longest_s = np.multiply(SWING_STRIDES, path.movements.stride_s)
    swings = (airborne_s > shortest_s) & (airborne_s < longest_s) & (distance_m > SHORTEST_M)
    known_m = distance_m[swings & path.closes]
    # Weighted by distance, so that no number of shuffles outvotes the strides.
    stride_m = np.sum(known_m**2) / max(np.sum(known_m), 1e-9)
    return swings & (distance_m > SHORTEST_STRIDES * stride_m)


def _lands_before_the_end(path: Path, landing_s: float, rate_hz: float) -> bool:
    speed = path.speed_mps[path.movements.leaves[-1] :]
    since_s = (len(path.speed_mps) - 1) / rate_hz - landing_s
    return bool(speed[-1] < LANDED_SPEED * speed.max() and since_s > LANDED_STRIDES * path.movements.stride_s)


def _alternates(foot: FootTrack, other: FootTrack) -> Mask:
    """Which of the foot's swings the other foot does not make with it."""
    swing_s = foot.initial_s - foot.final_s
    middle_s = foot.initial_s - swing_s / 2
    others_s = np.concatenate([[-np.inf], np.nan_to_num(other.initial_s + other.final_s, nan=-1e9) / 2, [np.inf]])
    following = others_s.searchsorted(np.nan_to_num(middle_s))
    apart_s = np.minimum(others_s[following] - middle_s, middle_s - others_s[following - 1])
    return ~(apart_s < TOGETHER_SWINGS * swing_s)
