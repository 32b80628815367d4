"""The exploratory views: a trunk control score, principal components, and curves against the controls'."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from processing._catalogue import CURVES, Parameter
from processing._recording import Floats
from processing._statistics.distance import Components, Score, Spread, components, distances, score
from studies.models import Analysis, Cohort, Timepoint
from studies.outcomes.changes import Outcomes
from studies.outcomes.cohort import Result
from studies.outcomes.comparability import Basis
from studies.outcomes.parameters import TRUNK_CONTROL
from studies.outcomes.records import Child, Measurement


@dataclass(frozen=True, eq=False)
class Norm:
    """Where the controls lay at their first visit, in those parameters that enough of them have."""

    parameters: list[Parameter]
    columns: list[int]
    spread: Spread


@dataclass(frozen=True, eq=False)
class Projection:
    """Each child's place at pre and post on the first two components; NaN for a visit that lacks a parameter."""

    parameters: list[Parameter]
    components: Components
    children: list[Child]
    pre: Floats
    post: Floats


class Distances:
    """Measurements against the controls who share their basis. A control is left out of its own reference."""

    def __init__(self, outcomes: Outcomes, keys: tuple[str, ...] = TRUNK_CONTROL) -> None:
        self._outcomes, self._keys = outcomes, keys
        self._norms: dict[Basis, Norm] = {}
        self._in_reference = {
            (each.visit.child.pk, each.basis.condition, each.basis.test): each
            for each in outcomes.records.measurements
            if each.visit.child.cohort == Cohort.TD and each.visit.timepoint == Timepoint.PRE
        }

    def norm(self, basis: Basis) -> Norm:
        if basis not in self._norms:
            self._norms[basis] = self._norm(basis)
        return self._norms[basis]

    def score(self, measurement: Measurement | None) -> Score | None:
        return score(self._z(measurement.basis, [measurement])[0]) if measurement else None

    def by_row(self, measurements: Iterable[Measurement]) -> dict[int, float]:
        """The distance of `score`, for a whole cohort at once. Those without one are left out."""
        groups = defaultdict(list)
        for each in measurements:
            groups[each.basis].append(each)
        return {
            each.row: distance
            for basis, group in groups.items()
            for each, distance in zip(group, distances(self._z(basis, group)).tolist(), strict=True)
            if math.isfinite(distance)
        }

    def _z(self, basis: Basis, measurements: list[Measurement]) -> Floats:
        norm = self.norm(basis)
        values = self._outcomes.records.values[:, norm.columns]
        members = np.full((len(measurements), len(norm.columns)), np.nan)
        for place, each in enumerate(measurements):
            if own := self._in_reference.get((each.visit.child.pk, basis.condition, basis.test)):
                members[place] = values[own.row]
                if own.basis != basis:
                    members[place, [own.basis.of(one) != basis.of(one) for one in norm.parameters]] = np.nan
        return norm.spread.without(members).z(values[[each.row for each in measurements]])

    def _norm(self, basis: Basis) -> Norm:
        outcomes = self._outcomes
        spreads = {
            key: spread
            for key in self._keys
            if (spread := outcomes.standards.of(key, basis.of(outcomes.parameters[key])).controls.spread) and spread.sd
        }
        n, mean, sd = np.array([[each.n, each.mean, each.sd] for each in spreads.values()]).reshape(-1, 3).T
        columns = [outcomes.records.columns[key] for key in spreads]
        return Norm([outcomes.parameters[key] for key in spreads], columns, Spread(n, mean, sd))


def projection_of(results: list[Result]) -> Projection | None:
    """The components are fitted to the pre visits, so that each child counts once."""
    results = [result for result in results if result.basis == results[0].basis]
    if not results:
        return None
    known = results[0].cases.source.records.children
    pks = np.array(sorted(known))
    pre, post = np.full((2, len(pks), len(results)), np.nan)
    for column, result in enumerate(results):
        for sample in (result.cases, result.controls):
            rows = np.searchsorted(pks, sample.child_pks)
            pre[rows, column], post[rows, column] = sample.pre, sample.post
    whole = ~np.isnan(pre).any(axis=1)
    fitted = components(pre[whole])
    if fitted is None:
        return None
    later = np.where(np.isnan(post[whole]).any(axis=1, keepdims=True), np.nan, fitted.project(post[whole]))
    children = [known[pk] for pk in pks[whole]]
    return Projection([result.parameter for result in results], fitted, children, fitted.project(pre[whole]), later)


def curves_of(outcomes: Outcomes, measurements: list[Measurement]) -> dict[str, dict[int, Floats]]:
    """Mean curves by key, in the catalogue's order, and then by the row of their measurement."""
    analyses = Analysis.objects.filter(study=outcomes.access.study, pk__in=[each.analysis_pk for each in measurements])
    stored = dict(analyses.values_list("pk", "curves"))
    found = {}
    for key in CURVES:
        curves = {each.row: stored.get(each.analysis_pk or 0, {}).get(key) for each in measurements}
        if means := {row: np.array(curve["mean"], dtype=float) for row, curve in curves.items() if curve}:
            found[key] = means
    return found
