"""Which visits are set against each other, and which pair stands for a child."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from processing._catalogue import Parameter
from processing._recording import Floats
from studies.models import Cohort, Timepoint
from studies.models.session import Condition
from studies.outcomes.comparability import Basis
from studies.outcomes.parameters import ENTERED, tests_of
from studies.outcomes.records import Measurement, Records, Visit

_CONDITIONS = {condition: place for place, condition in enumerate(Condition.values)}
ABSENT = -1


class Pair(NamedTuple):
    """A pre measurement and a later one, of one child, block and test. `first` is the earlier of those that exist."""

    first: Measurement
    pre: Measurement | None
    post: Measurement | None

    @property
    def visit(self) -> Visit:
        return self.first.visit

    @property
    def days(self) -> int | None:
        """From the pre visit to the later one."""
        if self.pre is None or self.post is None or self.pre.visit.day is None or self.post.visit.day is None:
            return None
        return self.post.visit.day - self.pre.visit.day

    @property
    def is_follow_up(self) -> bool:
        return self.post is not None and self.post.visit.timepoint == Timepoint.FOLLOW_UP


@dataclass(frozen=True, eq=False)
class Column:
    """One parameter over all pairs. `pre_basis` and `post_basis` index `bases`; `ABSENT` goes with a missing value."""

    pre: Floats
    post: Floats
    pre_basis: np.ndarray
    post_basis: np.ndarray
    bases: list[Basis]
    test_rank: np.ndarray

    @cached_property
    def complete(self) -> np.ndarray:
        return (self.pre_basis != ABSENT) & (self.post_basis != ABSENT)

    @cached_property
    def comparable(self) -> np.ndarray:
        return self.complete & (self.pre_basis == self.post_basis)

    @property
    def any_value(self) -> np.ndarray:
        return (self.pre_basis != ABSENT) | (self.post_basis != ABSENT)


class Pairs:
    """The pairs of some records, each child's in the order of preference: first block first, and barefoot first."""

    def __init__(self, records: Records) -> None:
        self.records = records
        self.all = sorted(_pairs_of(records.measurements), key=_preference)
        self.child = np.array([pair.first.visit.child.pk for pair in self.all], dtype=int)
        self.partner = np.array([pair.first.visit.child.partner or ABSENT for pair in self.all], dtype=int)
        self.is_case = np.array([pair.first.visit.child.cohort == Cohort.CP for pair in self.all], dtype=bool)
        self.is_follow_up = np.array([pair.is_follow_up for pair in self.all], dtype=bool)
        self._block = np.array([pair.first.visit.block or 0 for pair in self.all], dtype=int)
        self._rows = np.array([[side.row if side else ABSENT for side in pair[1:]] for pair in self.all], dtype=int)
        self._bases, basis_of_row = _numbered(measurement.basis for measurement in records.measurements)
        self._basis = np.append(basis_of_row, ABSENT)[self._rows.reshape(-1, 2)]
        self.tests = {basis.test for basis in self._bases}
        self._values = np.vstack([records.values, np.full(len(records.columns), np.nan)])

    def column(self, parameter: Parameter, test: str = "") -> Column:
        """Values of other tests than the parameter's own, or than `test` if that is given, count as missing."""
        tests = tests_of(parameter.key)
        if test and tests != (ENTERED,):
            tests = (test,)
        bases, narrowed = _numbered(basis.of(parameter) for basis in self._bases)
        ranks = np.array([*(tests.index(b.test) if b.test in tests else ABSENT for b in self._bases), ABSENT])
        rank = ranks[self._basis]
        values = self._values[self._rows.reshape(-1, 2), self.records.columns[parameter.key]]
        values[rank == ABSENT] = np.nan
        basis = np.where(np.isnan(values), ABSENT, np.append(narrowed, ABSENT)[self._basis])
        return Column(values[:, 0], values[:, 1], basis[:, 0], basis[:, 1], bases, rank.max(axis=1, initial=ABSENT))

    def first_of_each_child(self, column: Column, among: np.ndarray) -> np.ndarray:
        """Indices of each child's first complete pair; failing that, of their first with any value."""
        found = np.flatnonzero(among & column.any_value)
        found = found[np.lexsort((column.test_rank[found], self._block[found], ~column.complete[found]))]
        return found[np.unique(self.child[found], return_index=True)[1]]

    def leading_basis(self, column: Column, chosen: np.ndarray) -> int:
        """The basis that most children with CP share: by complete pairs, then by single values, then the controls'."""
        cases = chosen[self.is_case[chosen]]
        votes = [
            np.bincount(basis[basis != ABSENT], minlength=len(column.bases))
            for basis in (
                np.concatenate([column.pre_basis[chosen], column.post_basis[chosen]]),
                np.concatenate([column.pre_basis[cases], column.post_basis[cases]]),
                column.pre_basis[cases[column.comparable[cases]]],
            )
        ]
        return int(np.lexsort([-count for count in votes])[0]) if len(chosen) else ABSENT


def _pairs_of(measurements: Sequence[Measurement]) -> Iterator[Pair]:
    groups = defaultdict(list)
    for measurement in measurements:
        visit = measurement.visit
        groups[visit.child.pk, visit.block, measurement.basis.test].append(measurement)
    for group in groups.values():
        yield from _pairs_in_block(sorted(group, key=lambda each: _CONDITIONS[each.visit.condition]))


def _pairs_in_block(group: list[Measurement]) -> Iterator[Pair]:
    """A later visit goes with the pre visit in its condition. Failing that it goes with one that has no partner."""
    pres = {each.visit.condition: each for each in group if each.visit.timepoint == "pre"}
    partnered = {each.visit.condition for each in group if each.visit.timepoint == "post"}
    single = [pre for condition, pre in pres.items() if condition not in partnered]
    for later in group:
        if later.visit.timepoint == "pre":
            continue
        pre = pres.get(later.visit.condition)
        if pre is None and later.visit.timepoint == "follow_up":
            pre = next(iter(pres.values()), None)
        elif pre is None and single:
            pre = single.pop(0)
        yield Pair(pre or later, pre, later)
    for pre in single:
        yield Pair(pre, pre, None)


def _preference(pair: Pair) -> tuple[int, int, bool, int, int]:
    visit, later = pair.first.visit, (pair.post or pair.first).visit
    return (
        visit.child.pk,
        visit.block or 0,
        visit.condition != later.condition,
        _CONDITIONS[visit.condition],
        later.day or 0,
    )


def _numbered(bases: Iterable[Basis]) -> tuple[list[Basis], np.ndarray]:
    """The distinct bases, and for each one given its place among them."""
    places: dict[Basis, int] = {}
    numbers = [places.setdefault(basis, len(places)) for basis in bases]
    return list(places), np.array(numbers, dtype=int)
