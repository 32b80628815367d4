"""Adds further values to a result, by the same rules as the trunk's: strides make walks, and walks the recording."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from processing._engine.gait import Gait
from processing._findings import Finding
from processing._lab_cycles import CYCLE_POINTS, curve_of
from processing._parameters.sheet import Sheet
from processing._parameters.strides import Strides
from processing._recording import Floats
from processing._result import Result
from processing._text import Text


class LabSheet(Sheet):
    def __init__(self, result: Result, rate_hz: float, samples: int) -> None:
        self._result = result
        self._gait = Gait(walks=result.walks, strides=result.strides)
        super().__init__(Strides(self._gait, rate_hz, samples))
        self.missing: dict[str, Text] = {}
        self.findings: list[Finding] = []
        self.sources: dict[str, str] = {}

    def add(self, stride: int, values: Mapping[str, float]) -> None:
        for key, value in values.items():
            if key not in self.per_stride:
                self.per_stride[key] = np.full(len(self._strides), np.nan)
            self.per_stride[key][stride] = value

    def add_curve(self, key: str, by_stride: Mapping[int, Floats]) -> Floats:
        """Returns the cycles that count, in rows."""
        counted = np.array([cycle for index, cycle in by_stride.items() if self._strides.counted[index]])
        if len(counted):
            self.curves[key] = curve_of(counted)
        return counted.reshape(-1, CYCLE_POINTS)

    def result(self) -> Result:
        result = self._result
        strides, walks = result.strides, result.walks
        parameters = {key: float(value) for key, value in self.overall.items() if np.isfinite(value)}
        if self.per_stride:
            strides, walks, parameters = self.fill_in(self._gait)
        parameters = result.parameters | parameters
        return replace(
            result,
            strides=strides,
            walks=walks,
            parameters=parameters,
            missing={key: reason for key, reason in (result.missing | self.missing).items() if key not in parameters},
            findings=(*result.findings, *self.findings),
            sources=result.sources | self.sources,
            curves=result.curves | self.curves,
            angles=result.angles | self.angles,
        )
