"""All strides of a recording as arrays, so that each parameter is computed for all of them at once."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from processing._engine.gait import Gait
from processing._engine.series import Mask
from processing._recording import Floats
from processing._sites import SIDES

POINTS = 101
"""Per cycle, from one contact to the next, both included."""

_CATMULL_ROM = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2


class Strides:
    """`walk` is -1 in a turn. `counted` marks the steady strides of the walks that no reviewer excluded."""

    def __init__(self, gait: Gait, rate_hz: float, samples: int) -> None:
        strides = gait.strides
        self.rate_hz, self.samples, self.walk_count = rate_hz, samples, len(gait.walks)
        self.start = np.array([stride.start for stride in strides], dtype=float)
        self.end = np.array([stride.end for stride in strides], dtype=float)
        self.time_s = self.end - self.start
        self.walk = np.array([-1 if stride.walk is None else stride.walk for stride in strides], dtype=np.intp)
        self.on = {side: np.array([stride.side == side for stride in strides], dtype=bool) for side in SIDES}
        self.steady: Mask = np.array([stride.steady for stride in strides], dtype=bool) & (self.walk >= 0)
        kept = np.array([not walk.excluded for walk in gait.walks] + [False])
        self.counted: Mask = self.steady & kept[self.walk]

    def __len__(self) -> int:
        return len(self.start)

    @cached_property
    def typical(self) -> Mask:
        """The strides that best show how the child walks: the steady ones, or all if there are none."""
        return self.steady if self.steady.any() else np.ones(len(self), dtype=bool)

    @cached_property
    def typical_samples(self) -> float:
        return float(np.median(self.time_s[self.typical]) * self.rate_hz)

    def means(self, series: Floats) -> Floats:
        """Of each stride, to the nearest sample."""
        first, last = (np.rint(t * self.rate_hz).astype(np.intp).clip(0, self.samples) for t in (self.start, self.end))
        total = np.zeros((*series.shape[:-1], self.samples + 1))
        np.cumsum(series, axis=-1, out=total[..., 1:])
        return (total[..., last] - total[..., first]) / np.maximum(last - first, 1)

    def walk_means(self, values: Floats) -> Floats:
        """(..., strides) to (..., walks), over the steady strides that have a value."""
        means = np.full((*values.shape[:-1], self.walk_count), np.nan)
        order = np.flatnonzero(self.steady)
        order = order[np.argsort(self.walk[order], kind="stable")]
        if len(order):
            walks, firsts = np.unique(self.walk[order], return_index=True)
            values = values[..., order]
            known = np.isfinite(values)
            sums = np.add.reduceat(np.where(known, values, 0), firsts, axis=-1)
            means[..., walks] = sums / np.add.reduceat(known, firsts, axis=-1, dtype=float)
        return means

    def cycles(self, series: Floats) -> Floats:
        """(channels, samples) to (channels, strides, `POINTS`)."""
        return np.array([self._resampling @ channel for channel in series]).reshape(len(series), -1, POINTS)

    @cached_property
    def _resampling(self) -> csr_array:
        """Cubic interpolation: contacts fall between samples, and a straight line would damp the higher harmonics."""
        positions = ((self.start[:, None] + self.time_s[:, None] * np.linspace(0, 1, POINTS)) * self.rate_hz).ravel()
        before = np.floor(positions)
        part = positions - before
        weights = np.array([np.ones_like(part), part, part * part, part * part * part]).T @ _CATMULL_ROM
        columns = np.add.outer(np.arange(-1, 3, dtype=np.int32), before.astype(np.int32)).clip(0, self.samples - 1)
        rows = np.arange(0, weights.size + 1, 4, dtype=np.int32)
        return csr_array((weights.ravel(), columns.T.ravel(), rows), shape=(len(positions), self.samples))
