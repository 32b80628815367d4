"""What the controls say: how much they change, and where they lie. Only controls with the same basis are pooled."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from django.db.models import Q, QuerySet

from processing._catalogue import CURVES, PARAMETERS, Parameter
from processing._statistics.distance import Spread, spread_of
from processing._statistics.speed import slope_within
from processing._statistics.yardstick import Retest, retest
from studies.access import Access
from studies.models import Cohort, Recording, Timepoint, Walk
from studies.outcomes.comparability import Basis
from studies.outcomes.memo import entered_digest, recordings_digest, remembered
from studies.outcomes.pairs import ABSENT, Pairs
from studies.outcomes.parameters import SPEED, follows_speed, parameters_of, tests_of
from studies.outcomes.records import Packed, records_read, unpack

_CONTROLS = Q(cohort=Cohort.TD)


@dataclass(frozen=True)
class Controls:
    """`n` controls have two comparable visits. `spread` is that of the first visits."""

    n: int = 0
    retest: Retest | None = None
    spread: Spread | None = None


def controls_get(access: Access) -> dict[str, dict[Basis, Controls]]:
    """By parameter key."""

    def digest() -> Hashable:
        sessions = access.sessions().filter(participant__cohort=Cohort.TD, participant__withdrawn_on=None)
        study = access.study
        return recordings_digest(_recordings(access)), entered_digest(sessions), *study.score_names, study.is_simulated

    def compute() -> dict[str, dict[Basis, Controls]]:
        parameters = parameters_of(access.study)
        pairs = Pairs(records_read(access, list(parameters), only=_CONTROLS))
        return {key: _controls_by_basis(pairs, parameter) for key, parameter in parameters.items()}

    return remembered(access, "controls", digest=digest, compute=compute)


def bands_get(access: Access) -> dict[tuple[str, Basis], Spread]:
    """The controls' mean curves at their first visit, by curve key and basis."""

    def compute() -> dict[tuple[str, Basis], Spread]:
        bases = {each.recording_pk: each.basis for each in records_read(access, [], only=_CONTROLS).measurements}
        first_visits = _recordings(access).filter(session__timepoint=Timepoint.PRE)
        means = defaultdict(list)
        for pk, curves in first_visits.values_list("pk", "current__curves").iterator(50):
            for key in CURVES.keys() & curves.keys() if pk in bases else ():
                means[key, bases[pk].of(CURVES[key])].append(np.array(curves[key]["mean"], dtype=float))
        return {key: spread for key, rows in means.items() if (spread := spread_of(np.array(rows)))}

    return remembered(access, "bands", digest=lambda: recordings_digest(_recordings(access)), compute=compute)


def slopes_get(access: Access) -> dict[tuple[str, Basis, Basis], float]:
    """The rise with speed within all children's visits, by key, the parameter's basis and that of the speed."""
    return remembered(
        access, "slopes", digest=lambda: recordings_digest(access.counted_recordings()), compute=lambda: _slopes(access)
    )


def _recordings(access: Access) -> QuerySet[Recording]:
    return access.counted_recordings().filter(session__participant__cohort=Cohort.TD)


def _controls_by_basis(pairs: Pairs, parameter: Parameter) -> dict[Basis, Controls]:
    """A control has one pre and post visit in each condition, so it counts once for each basis."""
    found = {}
    for test in {*tests_of(parameter.key), *pairs.tests}:
        column = pairs.column(parameter, test)
        for number in set(column.pre_basis.tolist()) - {ABSENT}:
            first = (column.pre_basis == number) & ~pairs.is_follow_up
            changes = (column.post - column.pre)[first & column.comparable]
            found[column.bases[number]] = Controls(len(changes), retest(changes), spread_of(column.pre[first]))
    return found


def _slopes(access: Access) -> dict[tuple[str, Basis, Basis], float]:
    speed = PARAMETERS[SPEED]
    keys = [SPEED, *(key for key, parameter in PARAMETERS.items() if follows_speed(parameter))]
    bases = {each.analysis_pk: each.basis for each in records_read(access, []).measurements if each.analysis_pk}
    walks = Walk.objects.filter(analysis__in=access.counted_recordings().values("current"), excluded=False)
    rows = [row for row in walks.values_list("analysis", Packed("parameters", keys)) if row[0] in bases]
    analyses, values = np.array([row[0] for row in rows]), unpack([row[1] for row in rows], len(keys))
    slowest, fastest = speed.plausible or (0, np.inf)
    walking = (values[:, 0] >= slowest) & (values[:, 0] <= fastest)
    members = {basis: np.isin(analyses, [pk for pk in bases if bases[pk] == basis]) for basis in set(bases.values())}
    slopes = {}
    for column, key in enumerate(keys[1:], 1):
        groups = defaultdict(list)
        for basis, member in members.items():
            groups[key, basis.of(PARAMETERS[key]), basis.of(speed)].append(member)
        for name, parts in groups.items():
            among = walking & np.any(parts, axis=0)
            if slope := slope_within(speed=values[among, 0], value=values[among, column], visit=analyses[among]):
                slopes[name] = slope.value
    return slopes
