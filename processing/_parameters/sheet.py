"""Collects values at the level where they arise, and carries them up to the walks and the recording."""

from dataclasses import replace
from math import isfinite

import numpy as np

from processing._engine.gait import Gait
from processing._parameters.strides import Strides
from processing._recording import Floats
from processing._result import Curve, Stride, Walk
from processing._sites import SIDES


class Sheet:
    """NaN stands for a value that could not be had. `angles` are series on the recording's clock."""

    def __init__(self, strides: Strides) -> None:
        self._strides = strides
        self.per_stride: dict[str, Floats] = {}
        self.per_walk: dict[str, Floats] = {}
        self.overall: dict[str, float] = {}
        self.curves: dict[str, Curve] = {}
        self.angles: dict[str, Floats] = {}

    def add_sides(self, key: str, values: Floats) -> None:
        """Each stride's value under its own foot's key."""
        for side, on_side in self._strides.on.items():
            self.per_stride[f"{side}_{key}"] = np.where(on_side, values, np.nan)

    def add_curves(self, keys: list[str], cycles: Floats) -> None:
        """Mean and SD of (channels, strides, points), apart for each foot that a cycle can start on."""
        usable = self._strides.counted & np.isfinite(cycles[0, :, 0])
        for side, prefix in zip(SIDES, ("", "right_"), strict=True):
            chosen = cycles[:, usable & self._strides.on[side]]
            if count := chosen.shape[1]:
                means = chosen.mean(axis=1).tolist()
                sds = chosen.std(axis=1, ddof=1).tolist() if count > 1 else [None] * len(keys)
                for key, mean, sd in zip(keys, means, sds, strict=True):
                    self.curves[prefix + key] = Curve(mean, sd, count)

    def fill_in(self, gait: Gait) -> tuple[tuple[Stride, ...], tuple[Walk, ...], dict[str, float]]:
        by_stride = np.array(list(self.per_stride.values()))
        by_walk = np.vstack([self._strides.walk_means(by_stride), *self.per_walk.values()])
        walk_keys = [*self.per_stride, *self.per_walk]
        counted = by_walk[:, np.unique(self._strides.walk[self._strides.counted])]
        overall = dict(zip(walk_keys, known_mean(counted).tolist(), strict=True)) | self.overall
        strides = zip(gait.strides, _records(list(self.per_stride), by_stride), strict=True)
        walks = zip(gait.walks, _records(walk_keys, by_walk), strict=True)
        return (
            tuple(replace(stride, parameters=stride.parameters | values) for stride, values in strides),
            tuple(replace(walk, parameters=walk.parameters | values) for walk, values in walks),
            {key: float(value) for key, value in overall.items() if isfinite(value)},
        )


def known_mean(values: Floats) -> Floats:
    """Along the last axis, of the finite values; NaN if there are none."""
    known = np.isfinite(values)
    return np.where(known, values, 0).sum(axis=-1) / known.sum(axis=-1)


def _records(keys: list[str], table: Floats) -> list[dict[str, float]]:
    return [{key: value for key, value in zip(keys, row, strict=True) if isfinite(value)} for row in table.T.tolist()]
