import numpy as np
import pytest

from processing._catalogue import PARAMETERS
from studies.outcomes.changes import Outcomes
from studies.outcomes.cohort import CohortResults, Contrast, corrected_p
from studies.outcomes.enrolment import enrolment_of
from studies.outcomes.parameters import TRUNK_CONTROL
from studies.outcomes.scores import Distances
from studies.outcomes.selection import EVERYONE, Selection
from tests.support.cohorts import LEVELS, make_cohort, make_controls, measure
from tests.support.factories import make_access, make_block, make_child, make_match, make_session

KEY = "attenuation_ml"


@pytest.fixture
def pi(db):
    return make_access()


def result_of(access, key=KEY, selection=EVERYONE, **options):
    return CohortResults(Outcomes(access, [key]), selection, **options).result(key)


def test_one_sd_in_twenty_pairs_is_found(pi):
    make_cohort(pi.study, 20, effect_sds=1)
    tests = {key: result_of(pi, key).test(Contrast.CHANGE) for key in LEVELS}
    assert all(tested.effect.size.low < 1 < tested.effect.size.high for tested in tests.values())
    assert max(corrected_p(tests, LEVELS).values()) < 0.05


def test_children_without_an_effect_are_flagged_one_time_in_twenty(pi):
    levels = {key: 1 for key, each in PARAMETERS.items() if each.level == "stride" and not each.estimated}
    make_cohort(pi.study, 20, levels=levels, walks=1)
    outcomes = Outcomes(pi)
    results = CohortResults(outcomes).results(levels)
    flagged = sum(result.beyond_count for result in results)
    assert flagged / sum(result.judged_count for result in results) == pytest.approx(0.05, abs=0.015)
    assert flagged == sum(bool(change.beyond_expected) for change in outcomes.every_change())
    tests = {result.parameter.key: result.test(Contrast.MATCHED) for result in results}
    assert min(corrected_p(tests, []).values()) > 0.05


def test_each_child_counts_once_and_missing_visits_stay_missing(pi):
    twice, once, unfinished, unlike = (make_child(pi.study) for _ in range(4))
    for change in (1, 100):
        make_block(twice)
        measure(twice, 10, 10 + change)
    measure(once, 20, 23)
    measure(unfinished, pre=60)
    make_session(unfinished, "post")
    measure(unlike, 10, 90, is_simulated=True)
    make_controls(pi.study)
    result = result_of(pi)
    change, baseline = result.test(Contrast.CHANGE).effect, result.test(Contrast.AT_PRE).effect
    assert (change.n, change.mean, baseline.n, baseline.mean) == ((2,), 2, (3, 5), -2)
    assert {child.pk: why for child, why in result.left_out.items()} == {unlike.pk: ("is_simulated",)}
    gaps = enrolment_of(Outcomes(pi).records, EVERYONE).gaps
    assert [(gap.child.pk, gap.timepoint, gap.attended) for gap in gaps] == [(unfinished.pk, "post", True)]


def test_matched_pairs_are_set_against_their_own_control(pi):
    controls = make_controls(pi.study)
    for control, change in zip(reversed(controls), (12, 11, 10.5), strict=False):
        case = make_child(pi.study)
        make_match(case, control)
        measure(case, 0, change)
    measure(make_child(pi.study), 0, 99)
    effect = result_of(pi).test(Contrast.MATCHED).effect
    assert (effect.n, effect.mean) == ((3,), pytest.approx(30.5 / 3))


@pytest.mark.parametrize(
    ("selection", "codes"),
    [(Selection(gmfcs="I"), "135"), (Selection(age_from=9, age_to=10), "12"), (Selection(therapy="Bobath"), "")],
)
def test_filters_pick_children_and_their_controls_but_keep_the_yardstick(pi, selection, codes):
    make_cohort(pi.study, 6)
    enrolment, result = enrolment_of(Outcomes(pi).records, selection), result_of(pi, selection=selection)
    assert sorted(child.code for child in enrolment.cases + enrolment.controls) == [
        a + b for a in ("CP", "TD") for b in codes
    ]
    if codes:
        assert (len(result.cases.index), len(result.controls.index)) == (len(codes), len(codes))
        assert result.standard.expected == result_of(pi).standard.expected
    else:
        assert result is None


def test_mirroring_keeps_opposite_leans_from_cancelling(pi):
    make_controls(pi.study, (0, 1, 2, 3, 4), key="sternum_roll_min")
    for side, pre, post in (("right", (2, 8), (-3, 3)), ("left", (-8, -2), (-3, 3))):
        values = [dict(zip(("sternum_roll_min", "sternum_roll_max"), each, strict=True)) for each in (pre, post)]
        measure(make_child(pi.study, affected_side=side), *values)
    assert result_of(pi, "sternum_roll_min").cases.change.tolist() == [-5, 5]
    mirrored = result_of(pi, "sternum_roll_min", mirrored=True)
    assert (mirrored.cases.pre.tolist(), mirrored.cases.change.tolist()) == ([2, 2], [-5, -5])
    # The second child's value is now its maximum, for which no control gives a yardstick.
    assert (mirrored.beyond_count, mirrored.judged_count) == (1, 1)


def test_a_control_is_scored_without_itself(pi):
    cases, controls = make_cohort(pi.study, 6, levels=dict.fromkeys(TRUNK_CONTROL, 1))
    outcomes = Outcomes(pi, TRUNK_CONTROL)
    pres = {each.visit.child.pk: each for each in outcomes.records.measurements if each.visit.timepoint == "pre"}
    values = {pk: np.array([outcomes.records.value(each, key) for key in TRUNK_CONTROL]) for pk, each in pres.items()}
    for child in (cases[0], controls[0]):
        others = np.array([values[control.pk] for control in controls if control != child])
        z = (values[child.pk] - others.mean(axis=0)) / others.std(axis=0, ddof=1)
        assert Distances(outcomes).score(pres[child.pk]).distance == pytest.approx(np.sqrt(np.mean(z**2)))
        assert Distances(outcomes).by_row(pres.values())[pres[child.pk].row] == pytest.approx(np.sqrt(np.mean(z**2)))
