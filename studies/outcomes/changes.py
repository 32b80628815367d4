"""Each child's change in each parameter, with its verdict and all that should temper it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from django.db.models import Q

from processing._catalogue import PARAMETERS, CurveKind, Parameter
from processing._recording import Floats
from processing._statistics.intervals import Interval, change_interval, finite
from processing._statistics.speed import at_equal_speed, speed_may_explain
from processing._statistics.yardstick import direction
from studies.access import Access
from studies.models import Cohort, Walk
from studies.outcomes.comparability import Basis, Mismatch
from studies.outcomes.controls import slopes_get
from studies.outcomes.pairs import ABSENT, Pair, Pairs
from studies.outcomes.parameters import SPEED, follows_speed, is_implausible, parameters_of
from studies.outcomes.records import Child, Measurement, Packed, records_read, unpack
from studies.outcomes.selection import EVERYONE, Selection
from studies.outcomes.verdicts import NoVerdict, Standard, Standards


@dataclass(frozen=True)
class SpeedCheck:
    """`adjusted` is the change at equal speed, where the study's walks show a slope."""

    pre: float
    post: float
    may_explain: bool
    adjusted: float | None


class Change:
    """One parameter in one pair. `change` is None if a value is missing or the two do not compare."""

    def __init__(self, outcomes: "Outcomes", parameter: Parameter, pair: Pair) -> None:
        self._outcomes, self.parameter, self.pair = outcomes, parameter, pair
        self.child: Child = pair.visit.child
        self.pre = outcomes.records.value(pair.pre, parameter.key)
        self.post = outcomes.records.value(pair.post, parameter.key)
        known = pair.post if self.pre is None and pair.post else pair.first
        self.basis: Basis = known.basis.of(parameter)
        self.mismatches: tuple[Mismatch, ...] = ()
        self.change: float | None = None
        if pair.post and self.pre is not None and self.post is not None:
            if pair.post.basis is not pair.first.basis:
                self.mismatches = self.basis.mismatches(pair.post.basis.of(parameter))
            self.change = None if self.mismatches else self.post - self.pre

    @property
    def is_complete(self) -> bool:
        return self.pre is not None and self.post is not None

    @property
    def standard(self) -> Standard:
        return self._outcomes.standards.of(self.parameter.key, self.basis)

    @cached_property
    def no_verdict(self) -> NoVerdict | None:
        """Controls make the yardstick, so it cannot judge them. Nor does it span the months to a follow-up."""
        if self.change is None:
            return NoVerdict.NOT_COMPARABLE if self.mismatches else NoVerdict.MISSING
        if self.child.cohort != Cohort.CP:
            return NoVerdict.CONTROL
        return NoVerdict.FOLLOW_UP if self.pair.is_follow_up else self.standard.lacking

    @property
    def beyond_expected(self) -> bool | None:
        return self.is_beyond(self.change)

    def is_beyond(self, change: float | None) -> bool | None:
        expected = self.standard.expected
        return None if self.no_verdict or expected is None or change is None else expected.is_beyond(change)

    @cached_property
    def interval(self) -> Interval | None:
        if self.change is None:
            return None
        before, after = (self._outcomes.walk_values(side, self.parameter.key) for side in self.pair[1:])
        return change_interval(self.change, pre_walks=before, post_walks=after)

    @property
    def implausible(self) -> bool:
        return is_implausible(self.parameter, self.pre) or is_implausible(self.parameter, self.post)

    @cached_property
    def control_value(self) -> float | None:
        """The mean of the matched control's comparable visits."""
        if self.child.cohort != Cohort.CP:
            return None
        visits = self._outcomes.partner_visits(self.child, self.parameter, self.basis)
        values = [
            value for each in visits if (value := self._outcomes.records.value(each, self.parameter.key)) is not None
        ]
        return sum(values) / len(values) if values else None

    @property
    def direction(self) -> str | None:
        """Either "toward" or "away" from the matched control. A change that shows as zero has no direction."""
        if self.change is None or self.pre is None or self.control_value is None:
            return None
        if round(self.change, self.parameter.decimals) == 0:
            return None
        return direction(pre=self.pre, post=self.pre + self.change, control=self.control_value)

    @cached_property
    def speed(self) -> SpeedCheck | None:
        if self.change is None or not follows_speed(self.parameter):
            return None
        speed = Change(self._outcomes, PARAMETERS[SPEED], self.pair)
        if speed.change is None or speed.pre is None or speed.post is None:
            return None
        slope = self._outcomes.slopes.get((self.parameter.key, self.basis, speed.basis))
        adjusted = None if slope is None else at_equal_speed(self.change, speed_change=speed.change, slope=slope)
        explains = speed_may_explain(self.change, pre_speed=speed.pre, post_speed=speed.post, slope=slope)
        needs_explaining = self.beyond_expected or self.interval is None or self.interval.excludes_zero
        return SpeedCheck(speed.pre, speed.post, explains and needs_explaining, adjusted)


@dataclass(frozen=True)
class Changes:
    """One parameter's changes, a row for each child. `standard` is that of the basis which most of them share."""

    parameter: Parameter
    standard: Standard
    rows: list[Change]


class Outcomes:
    """A study's values under `keys` (all, if None), their mirror images and speed. Walks are read when first needed.

    With `child`, only that child and their match are read; the yardstick still comes from all controls.
    """

    def __init__(self, access: Access, keys: Iterable[str] | None = None, *, child: int | None = None) -> None:
        self.access = access
        known = parameters_of(access.study)
        wanted = [each for key in keys or () for each in (key, known[key].mirror) if each]
        self.parameters = known if keys is None else {key: known[key] for key in (*wanted, SPEED)}
        only = Q(pk__in=[child, *_match_of(access, child)]) if child else None
        self.records = records_read(access, list(self.parameters), only=only)
        self.pairs = Pairs(self.records)
        self.standards = Standards(access)
        self._walks: dict[int, Floats] = {}

    def changes(self, key: str, selection: Selection = EVERYONE) -> Changes:
        """Each child's first complete pair among those selected. A child without one is listed with what they have."""
        parameter = self.parameters[key]
        column = self.pairs.column(parameter, selection.test)
        chosen = self.pairs.first_of_each_child(column, selection.mask(self.pairs) & ~self.pairs.is_follow_up)
        leading = self.pairs.leading_basis(column, chosen)
        standard = Standard() if leading == ABSENT else self.standards.of(key, column.bases[leading])
        rows = [Change(self, parameter, self.pairs.all[index]) for index in chosen]
        return Changes(parameter, standard, sorted(rows, key=lambda row: child_order(row.child)))

    def every_change(self) -> Iterator[Change]:
        """All complete pairs of all blocks, conditions and tests, follow-ups included."""
        for pair in sorted(self.pairs.all, key=lambda pair: child_order(pair.visit.child)):
            if pair.pre and pair.post:
                both = np.isfinite(self.records.values[pair.pre.row] + self.records.values[pair.post.row])
                for key, parameter in self.parameters.items():
                    if both[self.records.columns[key]]:
                        yield Change(self, parameter, pair)

    def partner_visits(self, child: Child, quantity: Parameter | CurveKind, basis: Basis) -> list[Measurement]:
        """The matched child's pre and post measurements that compare with `basis`."""
        return [each for each in self._pre_and_post.get(child.partner, ()) if each.basis.of(quantity) == basis]

    def walk_values(self, measurement: Measurement | None, key: str) -> Floats:
        if measurement is None or measurement.analysis_pk is None:
            return np.empty(0)
        if measurement.analysis_pk not in self._walks:
            self.walks_read(self.records.measurements)
        return finite(self._walks[measurement.analysis_pk][:, self.records.columns[key]])

    def walks_read(self, measurements: Iterable[Measurement]) -> None:
        """A caller that needs only a few children's walks can name them first, and so spare reading everyone's."""
        keys = list(self.records.columns)
        packed: dict[int, list[bytes]] = {each.analysis_pk: [] for each in measurements if each.analysis_pk}
        walks = Walk.objects.filter(analysis__in=list(packed), excluded=False).order_by("analysis", "number")
        for analysis, values in walks.values_list("analysis", Packed("parameters", keys)):
            packed[analysis].append(values)
        self._walks |= {analysis: unpack(rows, len(keys)) for analysis, rows in packed.items()}

    @cached_property
    def slopes(self) -> dict[tuple[str, Basis, Basis], float]:
        return slopes_get(self.access)

    @cached_property
    def _pre_and_post(self) -> dict[int | None, list[Measurement]]:
        found: dict[int | None, list[Measurement]] = defaultdict(list)
        for each in self.records.measurements:
            if each.visit.timepoint != "follow_up":
                found[each.visit.child.pk].append(each)
        return dict(found)


def child_order(child: Child) -> tuple[str, str]:
    """Children with CP first, and CP2 before CP10."""
    return child.cohort, re.sub("[0-9]+", lambda digits: digits[0].zfill(12), child.code.casefold())


def _match_of(access: Access, child: int) -> list[int]:
    match = access.matches().filter(Q(case=child) | Q(control=child)).values_list("case", "control").first()
    return list(match or ())
