"""How much each sensor moved, second by second. Nothing here depends on how a sensor was turned."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from processing._recording import Floats, Sensor

Mask = NDArray[np.bool_]
TRUNK = ("sternum", "lumbar")


@dataclass(frozen=True, eq=False)
class Activity:
    """One row for each whole second. `shaking_mps2` and `turning_radps` are RMS about that second's mean."""

    mean_acc_mps2: Floats
    shaking_mps2: Floats
    turning_radps: Floats
    lost: Mask

    @property
    def lively(self) -> Mask:
        """As in walking, even slowly. Quiet standing gives a tenth of this."""
        return (self.shaking_mps2 > 0.5) & (self.turning_radps > 0.1) & ~self.lost

    @property
    def still(self) -> Mask:
        """Stiller than any part of someone who takes steps."""
        return (self.shaking_mps2 < 0.15) & (self.turning_radps < 0.03) & ~self.lost


def activity_of(sensor: Sensor, rate_hz: float) -> Activity:
    width = round(rate_hz)
    mean_acc, shaking = _mean_and_spread(sensor.acc_mps2, width)
    _, turning = _mean_and_spread(sensor.gyr_radps, width)
    lost = (
        np.zeros(len(shaking), dtype=bool) if sensor.filled is None else blocks(sensor.filled, width).mean(axis=1) > 0.5
    )
    return Activity(mean_acc, shaking, turning, lost)


def walking(activities: Mapping[str, Activity]) -> Mask:
    """The seconds in which half of these sensors or more were lively."""
    return 2 * np.sum([activity.lively for activity in activities.values()], axis=0) >= len(activities)


def blocks(values: NDArray, width: int) -> NDArray:
    """Cut into rows of `width` samples, without the rest."""
    count = len(values) // width
    return values[: count * width].reshape(count, width, *values.shape[1:])


def block_means(values: Floats, width: int) -> Floats:
    return np.full(width, 1 / width) @ blocks(values, width)


def norms(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def direction(vector: Floats) -> Floats:
    return vector / (np.linalg.norm(vector, axis=-1, keepdims=True) + 1e-12)


def correlation(first: Floats, second: Floats) -> float:
    first, second = first - first.mean(), second - second.mean()
    return float(first @ second / (np.sqrt((first @ first) * (second @ second)) + 1e-12))


def _mean_and_spread(values: Floats, width: int) -> tuple[Floats, Floats]:
    seconds, means = blocks(values, width), block_means(values, width)
    squares = np.einsum("ijk,ijk->i", seconds, seconds) / width
    return means, np.sqrt(np.maximum(squares - np.einsum("ik,ik->i", means, means), 0))
