"""One parameter across the cohort. Each child counts once, and only children with the same basis are pooled."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from django.db import models
from django.utils.translation import gettext_lazy as _

from processing._catalogue import Parameter
from processing._recording import Floats
from processing._statistics.effects import Effect, group_effect, paired_effect
from processing._statistics.influence import spread_driver
from processing._statistics.intervals import Interval
from processing._statistics.ranks import false_discovery, holm
from processing._statistics.yardstick import icc, lies_beyond
from studies.models.participant import AffectedSide
from studies.outcomes.changes import Outcomes, child_order
from studies.outcomes.comparability import Basis, Mismatch
from studies.outcomes.pairs import ABSENT, Column, Pair, Pairs
from studies.outcomes.records import Child
from studies.outcomes.selection import EVERYONE, Selection
from studies.outcomes.verdicts import NoVerdict, Standard


class Contrast(models.TextChoices):
    CHANGE = "change", _("Change in the children with CP")
    CONTROL_CHANGE = "control_change", _("Change in the controls")
    MATCHED = "matched", _("Difference of changes in matched pairs")
    AT_PRE = "at_pre", _("CP minus controls at pre")
    AT_POST = "at_post", _("CP minus controls at post")


@dataclass(frozen=True, eq=False)
class Sample:
    """One cohort's values, a row for each child in the order of their keys. `index` points into `Pairs.all`."""

    source: Pairs
    index: np.ndarray
    pre: Floats
    post: Floats

    @cached_property
    def change(self) -> Floats:
        return self.post - self.pre

    @property
    def complete(self) -> np.ndarray:
        return np.flatnonzero(~np.isnan(self.change))

    @cached_property
    def child_pks(self) -> np.ndarray:
        return self.source.child[self.index]

    def pair(self, row: int) -> Pair:
        return self.source.all[self.index[row]]

    def child(self, row: int) -> Child:
        return self.pair(row).visit.child

    def outside(self, limits: tuple[float, float] | None) -> list[Child]:
        (low, high), both = limits or (-np.inf, np.inf), np.array([self.pre, self.post])
        return [self.child(row) for row in np.flatnonzero(((both < low) | (both > high)).any(axis=0)).tolist()]


class Cell(NamedTuple):
    """One child's change and verdict. `above` says on which side of the expected change it lies."""

    change: float | None
    beyond: bool | None
    above: bool


@dataclass(frozen=True)
class Tested:
    """`driver` is the child without whom the mean would be `effect.driver.without`."""

    effect: Effect
    driver: Child | None


@dataclass(frozen=True, eq=False)
class Result:
    """`position` is each case's change on the scale of `Yardstick.standardise`; NaN where there is no verdict.

    `left_out` holds the children with CP who have both visits, but on another basis than the rest.
    """

    parameter: Parameter
    basis: Basis
    standard: Standard
    cases: Sample
    controls: Sample
    position: Floats
    beyond: np.ndarray
    left_out: dict[Child, tuple[Mismatch, ...]]

    @property
    def judged_count(self) -> int:
        return int(np.isfinite(self.position).sum())

    @property
    def beyond_count(self) -> int:
        return int(self.beyond.sum())

    @property
    def implausible_cases(self) -> list[Child]:
        return self.cases.outside(self.parameter.plausible)

    @property
    def implausible_controls(self) -> list[Child]:
        return self.controls.outside(self.parameter.plausible)

    @property
    def widening_control(self) -> Child | None:
        """The one control who makes the controls' changes look much more varied than the others do."""
        rows = self.controls.complete
        driver = spread_driver(self.controls.change[rows])
        return self.controls.child(rows[driver.index]) if driver else None

    @property
    def icc(self) -> Interval | None:
        rows = self.controls.complete
        return icc(self.controls.pre[rows], self.controls.post[rows])

    @cached_property
    def matches(self) -> tuple[np.ndarray, np.ndarray]:
        """The rows of the cases whose control is in the sample, and the rows of those controls."""
        partners = self.cases.source.partner[self.cases.index]
        matched = np.flatnonzero(np.isin(partners, self.controls.child_pks))
        return matched, np.searchsorted(self.controls.child_pks, partners[matched])

    def of_case(self, child: Child) -> Cell:
        pks = self.cases.child_pks
        row = int(np.searchsorted(pks, child.pk))
        if row == len(pks) or pks[row] != child.pk or np.isnan(self.cases.change[row]):
            return Cell(None, None, False)
        beyond = None if np.isnan(self.position[row]) else bool(self.beyond[row])
        return Cell(float(self.cases.change[row]), beyond, bool(self.position[row] > 0))

    def test(self, contrast: str) -> Tested | None:
        """None for too few children, and for estimates, which say nothing about therapy."""
        if self.standard.lacking == NoVerdict.ESTIMATED:
            return None
        cases, controls = self.cases, self.controls
        match contrast:
            case Contrast.CHANGE | Contrast.CONTROL_CHANGE:
                sample = cases if contrast == Contrast.CHANGE else controls
                return _paired(sample, np.arange(len(sample.index)), sample.change)
            case Contrast.MATCHED:
                rows, partners = self.matches
                return _paired(cases, rows, cases.change[rows] - controls.change[partners])
            case Contrast.AT_PRE:
                return self._between(cases.pre, controls.pre)
        return self._between(cases.post, controls.post)

    def _between(self, cases: Floats, controls: Floats) -> Tested | None:
        rows, others = np.flatnonzero(~np.isnan(cases)), np.flatnonzero(~np.isnan(controls))
        effect = group_effect(cases[rows], controls[others])
        if effect is None or effect.driver is None:
            return Tested(effect, None) if effect else None
        at = effect.driver.index
        return Tested(
            effect, self.cases.child(rows[at]) if at < len(rows) else self.controls.child(others[at - len(rows)])
        )


class CohortResults:
    """With `mirrored`, left and right are exchanged for children affected on the left, and for their controls.

    Right then means the affected side. Verdicts are reached before that, so they stay those of the child's own page.
    """

    def __init__(self, outcomes: Outcomes, selection: Selection = EVERYONE, *, mirrored: bool = False) -> None:
        self.outcomes, self.selection, self.mirrored = outcomes, selection, mirrored
        self._pairs = pairs = outcomes.pairs
        self._selected = selection.mask(pairs) & ~pairs.is_follow_up
        children = outcomes.records.children.values()
        left = [child.pk for child in children if child.affected_side == AffectedSide.LEFT] if mirrored else []
        self._flipped = np.isin(pairs.child, left) | np.isin(pairs.partner, left)

    def results(self, keys: Iterable[str]) -> list[Result]:
        """Parameters that none of the selected children has are skipped."""
        return [result for key in keys if key in self.outcomes.records.present and (result := self.result(key))]

    def result(self, key: str) -> Result | None:
        pairs, parameter = self._pairs, self.outcomes.parameters[key]
        column = pairs.column(parameter, self.selection.test)
        chosen = pairs.first_of_each_child(column, self._selected)
        leading = pairs.leading_basis(column, chosen)
        if leading == ABSENT:
            return None
        basis = column.bases[leading]
        shares_basis = (column.pre_basis == leading) | (column.post_basis == leading)
        cases = chosen[pairs.is_case[chosen]]
        unlike = cases[column.complete[cases] & ~(column.comparable & shares_basis)[cases]]
        cases = cases[shares_basis[cases]]
        controls = pairs.first_of_each_child(column, self._selected & ~pairs.is_case & shares_basis)
        pre, post, position, beyond = self._judged(parameter, column, basis)
        if self.mirrored and parameter.mirror:
            twin = self.outcomes.parameters[parameter.mirror]
            *others, other_beyond = self._judged(twin, pairs.column(twin, self.selection.test), basis)
            own = np.array([pre, post, position])
            pre, post, position = np.where(self._flipped, parameter.mirror_sign * np.array(others), own)
            beyond = np.where(self._flipped, other_beyond, beyond)
        return Result(
            parameter,
            basis,
            self.outcomes.standards.of(key, basis),
            Sample(pairs, cases, pre[cases], post[cases]),
            Sample(pairs, controls, pre[controls], post[controls]),
            position[cases],
            beyond[cases],
            {pairs.all[index].visit.child: _mismatches(column, index, basis) for index in unlike},
        )

    def _judged(self, parameter: Parameter, column: Column, basis: Basis) -> tuple[Floats, Floats, Floats, np.ndarray]:
        number = column.bases.index(basis)
        pre = np.where(column.pre_basis == number, column.pre, np.nan)
        post = np.where(column.post_basis == number, column.post, np.nan)
        expected = self.outcomes.standards.of(parameter.key, basis).expected
        if expected is None:
            return pre, post, np.full(len(pre), np.nan), np.zeros(len(pre), dtype=bool)
        position = expected.standardise(post - pre)
        return pre, post, position, lies_beyond(position)


def cases_of(results: list[Result]) -> list[Child]:
    """The children with CP who have a value in any of these results, or who are left out of one."""
    pks = {pk for each in results for pk in each.cases.child_pks.tolist()}
    found = {results[0].cases.source.records.children[pk] for pk in pks}
    return sorted(found.union(*(each.left_out for each in results)), key=child_order)


def corrected_p(tests: dict[str, Tested], primary: Iterable[str]) -> dict[str, float]:
    """Holm's correction among the primary outcomes, and the false discovery rate among all others given."""
    first = [key for key in primary if key in tests]
    families = ((first, holm), ([key for key in tests if key not in first], false_discovery))
    return {
        key: float(p)
        for keys, correct in families
        for key, p in zip(keys, correct(np.array([tests[key].effect.p for key in keys])), strict=True)
    }


def _paired(sample: Sample, rows: np.ndarray, differences: Floats) -> Tested | None:
    known = ~np.isnan(differences)
    effect = paired_effect(differences[known])
    if effect is None:
        return None
    return Tested(effect, sample.child(rows[known][effect.driver.index]) if effect.driver else None)


def _mismatches(column: Column, index: int, basis: Basis) -> tuple[Mismatch, ...]:
    pre, post = column.bases[column.pre_basis[index]], column.bases[column.post_basis[index]]
    return pre.mismatches(post) or pre.mismatches(basis)
