"""What the cohort's results come to in words, and what should temper them."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from frontend.dashboards.words import codes, difference, label, p_value, span
from frontend.templatetags.midline import number
from processing._statistics.intervals import ALPHA
from processing._statistics.ranks import smallest_p
from processing._statistics.yardstick import FEWEST_CONTROLS, flags_by_chance
from studies.outcomes.cohort import CohortResults, Contrast, Result, Tested
from studies.outcomes.records import Child
from studies.outcomes.speed import beside_speed
from studies.outcomes.verdicts import NoVerdict


def outcome_sentence(result: Result) -> str:
    parameter, tested = result.parameter, result.test(Contrast.CHANGE)
    if result.standard.lacking == NoVerdict.ESTIMATED:
        return _("“%(name)s” is estimated, not measured, so it gets no verdict and no test.") % {
            "name": label(parameter)
        }
    if tested is None or tested.effect.interval is None:
        return _("“%(name)s” has too few differing changes for an interval.") % {"name": label(parameter)}
    effect, interval = tested.effect, tested.effect.interval
    sentence = (
        _(
            "“%(name)s” changed in the %(count)s children with CP: by %(change)s on average (95 %% interval "
            "%(interval)s)."
        )
        if interval.excludes_zero
        else _(
            "“%(name)s” shows no clear change in the %(count)s children with CP: %(change)s on average (95 %% "
            "interval %(interval)s)."
        )
    )
    words = {"change": difference(effect.mean, parameter), "interval": span(interval, parameter.decimals)}
    sentence %= {"name": label(parameter), "count": effect.n[0], **words}
    matched = result.test(Contrast.MATCHED) if interval.excludes_zero else None
    if matched and matched.effect.interval and not matched.effect.interval.excludes_zero:
        return " ".join([sentence, _("That does not clearly differ from their controls' change.")])
    return sentence


def verdict_sentences(results: list[Result]) -> list[str]:
    beyond, judged = sum(each.beyond_count for each in results), sum(each.judged_count for each in results)
    if not judged:
        few = [each.standard.controls.n for each in results if each.standard.lacking == NoVerdict.FEW_CONTROLS]
        sentence = _(
            "No child gets a verdict yet: that needs %(needed)s comparable controls measured twice, and the study has "
            "%(count)s."
        )
        return [sentence % {"needed": FEWEST_CONTROLS, "count": max(few)}] if few else []
    sentences = [
        ngettext(
            "Child by child, %(count)s of %(total)s changes is beyond what is expected without therapy.",
            "Child by child, %(count)s of %(total)s changes are beyond what is expected without therapy.",
            beyond,
        )
        % {"count": beyond, "total": judged}
    ]
    if not any(each.standard.threshold for each in results):
        sentences.append(
            _("Chance alone would give about %(chance)s.") % {"chance": number(flags_by_chance(judged), 1)}
        )
    return [" ".join([*sentences, _("A change within the expected range is no proof that therapy had no effect.")])]


def too_small(pairs: int, primary_count: int) -> list[str]:
    floor = smallest_p(pairs)
    if pairs < 2 or floor * max(primary_count, 1) < ALPHA:
        return []
    sentence = _(
        "This cohort is too small for any paired test to pass. With %(pairs)s pairs, p cannot go below %(floor)s, or "
        "%(corrected)s after correcting for the primary outcomes. Read the intervals instead."
    )
    return [
        sentence
        % {"pairs": pairs, "floor": p_value(floor), "corrected": p_value(min(1, floor * max(primary_count, 1)))}
    ]


def cautions(cohort: CohortResults, results: list[Result]) -> list[str]:
    sentences = left_out(results)
    for result in results:
        name = label(result.parameter)
        if odd := result.implausible_cases + result.implausible_controls:
            sentence = _(
                "“%(name)s” is implausible for walking in %(codes)s. The values are kept; check the recordings."
            )
            sentences.append(sentence % {"name": name, "codes": codes(odd)})
        sentences += [*driver_sentence(result, result.test(Contrast.CHANGE)), *_widening(result)]
        if (speed := beside_speed(cohort, result)) and speed.may_explain:
            sentence = _("Walking speed changed enough to explain some or all of the mean change in “%(name)s”.")
            sentences.append(sentence % {"name": name})
    return sentences


def driver_sentence(result: Result, tested: Tested | None) -> list[str]:
    if tested is None or tested.driver is None or tested.effect.driver is None:
        return []
    return [
        _("One child drives the result for “%(name)s”: without %(code)s the mean is %(without)s instead of %(mean)s.")
        % {
            "name": label(result.parameter),
            "code": tested.driver.code,
            "without": difference(tested.effect.driver.without, result.parameter),
            "mean": difference(tested.effect.mean, result.parameter),
        }
    ]


def _widening(result: Result) -> list[str]:
    control = result.widening_control if result.standard.controls.retest else None
    sentence = _(
        "One control, %(code)s, changed far more than the others in “%(name)s”, and so widens the expected change."
    )
    return [sentence % {"code": control.code, "name": label(result.parameter)}] if control else []


def left_out(results: list[Result]) -> list[str]:
    by_reason: dict[str, dict[Child, None]] = {}
    for result in results:
        for child, mismatches in result.left_out.items():
            by_reason.setdefault(" ".join(str(each.label) for each in mismatches), {})[child] = None
    sentence = _("Left out where their visits do not compare with each other or with the rest: %(codes)s. %(reason)s")
    return [sentence % {"codes": codes(children), "reason": reason} for reason, children in by_reason.items()]
