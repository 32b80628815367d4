"""Who is in the study, and which of their visits are missing."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from studies.models import Cohort, Timepoint
from studies.outcomes.changes import child_order
from studies.outcomes.parameters import ENTERED
from studies.outcomes.records import Child, Records, Visit
from studies.outcomes.selection import Selection


class Gap(NamedTuple):
    """A pre or post visit without results. `attended` if the visit took place, but no recording of it counts."""

    child: Child
    block: int | None
    timepoint: Timepoint
    attended: bool


@dataclass(frozen=True)
class Enrolment:
    """`first_visits` holds each child's first selected visit; `complete` the children with a pre and a post result."""

    cases: list[Child]
    controls: list[Child]
    first_visits: dict[int, Visit]
    complete: set[int]
    gaps: list[Gap]

    @property
    def matched_count(self) -> int:
        controls = {child.pk for child in self.controls}
        return sum(child.partner in controls for child in self.cases)


def enrolment_of(records: Records, selection: Selection) -> Enrolment:
    blocks: dict[int, dict[int | None, list[Visit]]] = defaultdict(dict)
    for visit in records.visits.values():
        blocks[visit.child.pk].setdefault(visit.block, []).append(visit)
    taken = {
        pk: [visits for visits in by_block.values() if _takes(selection, visits)] for pk, by_block in blocks.items()
    }
    by_child_alone = selection == Selection(
        selection.gmfcs, selection.subtype, condition=selection.condition, test=selection.test
    )
    children = records.children.values()
    cases = [
        child
        for child in children
        if child.cohort == Cohort.CP and selection.takes_child(child) and (by_child_alone or taken.get(child.pk))
    ]
    partners = {child.partner for child in cases} if selection.narrows_children else records.children
    controls = [child for child in children if child.cohort == Cohort.TD and child.pk in partners]
    measured = {
        each.visit.pk
        for each in records.measurements
        if each.basis.test != ENTERED and selection.test in ("", each.basis.test)
    }
    first_visits: dict[int, Visit] = {}
    complete, gaps = set(), []
    for child in cases + controls:
        for visits in taken.get(child.pk) or [[]]:
            visits = [visit for visit in visits if selection.condition in ("", visit.condition)]
            missing = _gaps(child, visits, measured)
            gaps += missing
            if visits:
                first_visits.setdefault(child.pk, visits[0])
            if not missing:
                complete.add(child.pk)
    return Enrolment(cases, controls, first_visits, complete, sorted(gaps, key=lambda gap: child_order(gap.child)))


def _takes(selection: Selection, visits: list[Visit]) -> bool:
    """A block is selected by its first visit in the chosen condition."""
    first = next((visit for visit in visits if selection.condition in ("", visit.condition)), None)
    return first is not None and selection.takes_visit(first)


def _gaps(child: Child, visits: list[Visit], measured: set[int]) -> list[Gap]:
    with_results = {visit.timepoint for visit in visits if visit.pk in measured}
    if "pre" in with_results and "post" in with_results:
        return []
    block = visits[0].block if visits else None
    return [
        Gap(child, block, timepoint, any(visit.timepoint == timepoint for visit in visits))
        for timepoint in (Timepoint.PRE, Timepoint.POST)
        if timepoint not in with_results
    ]
