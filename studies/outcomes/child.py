"""One child's results in one block and walking condition, beside their matched control's."""

from functools import cached_property
from typing import NamedTuple

from processing._catalogue import CurveKind, Parameter
from studies.access import Access
from studies.models import Cohort, Origin
from studies.models.recording import TestType
from studies.outcomes.changes import Change, Outcomes
from studies.outcomes.comparability import BY_METHOD, Mismatch
from studies.outcomes.pairs import Pair
from studies.outcomes.parameters import ENTERED, tests_of
from studies.outcomes.records import Measurement
from studies.outcomes.verdicts import NoVerdict


class Occasion(NamedTuple):
    block_pk: int | None
    condition: str


class ChildResults:
    """`block_pk` and `condition` say which pair is wanted. Left open, it is the latest block that has both visits."""

    def __init__(self, access: Access, child_pk: int, *, block_pk: int | None = None, condition: str = "") -> None:
        self.outcomes = Outcomes(access, child=child_pk)
        self.all_pairs = [pair for pair in self.outcomes.pairs.all if pair.visit.child.pk == child_pk]
        self.occasions: dict[Occasion, dict[str, Pair]] = {}
        for pair in self.all_pairs:
            if not pair.is_follow_up:
                occasion = Occasion(pair.visit.block_pk, pair.visit.condition)
                self.occasions.setdefault(occasion, {}).setdefault(pair.first.basis.test, pair)
        self.occasion = self._choose(block_pk, condition)
        self.pairs = self.occasions[self.occasion] if self.occasion else {}
        self.test = next((test for test in (*TestType.values, ENTERED) if test in self.pairs), "")
        self.pair = self.pairs.get(self.test)

    @cached_property
    def changes(self) -> dict[str, Change]:
        """For each parameter that has a value. Without a walk test, the child's other test stands in for it."""
        found = {}
        for key, parameter in self.outcomes.parameters.items():
            if key in self.outcomes.records.present:
                pairs = [self.pairs[test] for test in self.tests_of(key) if test in self.pairs]
                changes = [Change(self.outcomes, parameter, pair) for pair in pairs]
                if known := [change for change in changes if change.pre is not None or change.post is not None]:
                    found[key] = min(known, key=lambda change: not change.is_complete)
        return found

    def tests_of(self, key: str) -> list[str]:
        return [self.test if test == TestType.WALK else test for test in tests_of(key)]

    def data_sets(self, quantity: Parameter | CurveKind, pair: Pair) -> list[Measurement]:
        """Those of the child's pre and post and the control's two visits that compare with the pair's first."""
        basis, child = pair.first.basis.of(quantity), pair.visit.child
        own = [each for each in (pair.pre, pair.post) if each and each.basis.of(quantity) == basis]
        control = self.outcomes.partner_visits(child, quantity, basis) if child.cohort == Cohort.CP else []
        return own + sorted(control, key=lambda each: each.visit.timepoint != "pre")

    @cached_property
    def mismatches(self) -> list[Mismatch]:
        found = {mismatch for change in self.changes.values() for mismatch in change.mismatches}
        return [mismatch for mismatch in Mismatch if mismatch in found]

    def control_mismatches(self, changes: list[Change]) -> list[Mismatch]:
        """Why there are too few comparable controls, where others have been measured."""
        waiting = [change for change in changes if change.no_verdict == NoVerdict.FEW_CONTROLS]
        found = {
            each for change in waiting for theirs in change.standard.unlike for each in change.basis.mismatches(theirs)
        }
        return [mismatch for mismatch in Mismatch if mismatch in found]

    @cached_property
    def outdated(self) -> list[int]:
        """The recordings of pairs that analysing again, by today's method and settings, may make comparable."""
        study, found = self.outcomes.access.study, set()
        for change in self.changes.values():
            sides = [each for each in (change.pair.pre, change.pair.post) if each]
            blocked = set(change.mismatches) <= BY_METHOD if change.mismatches else bool(change.standard.unlike)
            if blocked and all(each.basis.origin == Origin.MEASURED for each in sides):
                found.add(change.pair)
        stale = [pair for pair in found if any(each and not each.basis.is_current(study) for each in pair[1:])]
        return sorted(each.recording_pk for pair in stale for each in pair[1:] if each and each.recording_pk)

    def _choose(self, block_pk: int | None, condition: str) -> Occasion | None:
        def preference(occasion: Occasion) -> tuple[bool, bool, bool, int]:
            pairs = self.occasions[occasion].values()
            ends_so = any(pair.post and pair.post.visit.condition == condition for pair in pairs)
            complete = any(pair.pre and pair.post and pair.first.recording_pk for pair in pairs)
            return occasion.condition == condition, ends_so, complete, next(iter(pairs)).visit.block or 0

        in_block = [occasion for occasion in self.occasions if block_pk in (None, occasion.block_pk)]
        return max(in_block, key=preference, default=None)
