"""What walking speed has to do with a parameter across the cohort."""

from dataclasses import dataclass

import numpy as np

from processing._recording import Floats
from processing._statistics.effects import Effect, paired_effect
from processing._statistics.influence import Correlation, correlation
from processing._statistics.speed import at_equal_speed, speed_may_explain
from studies.outcomes.cohort import CohortResults, Result, Sample
from studies.outcomes.parameters import SPEED, follows_speed
from studies.outcomes.records import Child


@dataclass(frozen=True, eq=False)
class BesideSpeed:
    """The children who have both values at both visits, those with CP first. Columns are pre and post."""

    children: list[Child]
    case_count: int
    speeds: Floats
    values: Floats
    slope: float | None

    @property
    def correlation(self) -> Correlation | None:
        return correlation(self.speeds, self.values)

    @property
    def adjusted(self) -> Effect | None:
        """The change in the children with CP, had they walked as fast as before."""
        if self.slope is None:
            return None
        change, speed_change = (np.diff(each[: self.case_count]).ravel() for each in (self.values, self.speeds))
        return paired_effect(at_equal_speed(change, speed_change=speed_change, slope=self.slope))

    @property
    def may_explain(self) -> bool:
        if not self.case_count:
            return False
        (pre, post), (before, after) = (each[: self.case_count].mean(axis=0) for each in (self.speeds, self.values))
        return speed_may_explain(after - before, pre_speed=pre, post_speed=post, slope=self.slope)


def beside_speed(cohort: CohortResults, result: Result) -> BesideSpeed | None:
    speed = cohort.result(SPEED) if follows_speed(result.parameter) else None
    if speed is None:
        return None
    (cases, case_rows), (controls, control_rows) = (
        _joined(result.cases, speed.cases),
        _joined(result.controls, speed.controls),
    )
    rows = np.vstack([case_rows, control_rows])
    slope = cohort.outcomes.slopes.get((result.parameter.key, result.basis, speed.basis))
    return BesideSpeed(cases + controls, len(cases), rows[:, 2:], rows[:, :2], slope)


def _joined(values: Sample, speeds: Sample) -> tuple[list[Child], Floats]:
    _, own, other = np.intersect1d(values.index, speeds.index, return_indices=True)
    rows = np.column_stack([values.pre[own], values.post[own], speeds.pre[other], speeds.post[other]])
    whole = ~np.isnan(rows).any(axis=1)
    return [values.child(row) for row in own[whole]], rows[whole]
