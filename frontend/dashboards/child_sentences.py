"""The few plain sentences that open a child's results."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from frontend.dashboards.words import amount, label, visit_name
from frontend.templatetags.midline import number
from processing._catalogue import PARAMETERS
from processing._statistics.yardstick import FEWEST_CONTROLS, flags_by_chance
from studies.models import Quality, Study
from studies.outcomes.changes import Change
from studies.outcomes.child import ChildResults
from studies.outcomes.pairs import Pair
from studies.outcomes.parameters import SPEED, is_implausible
from studies.outcomes.records import Child
from studies.outcomes.verdicts import NoVerdict, Standard

MOST_NAMED = 3


def summary(results: ChildResults, primary: list[Change]) -> list[str]:
    pair = results.pair
    if pair is None:
        return []
    code = pair.visit.child.code
    if pair.pre is None:
        return [_("There is no result from before therapy to compare with. Upload the pre visit's recording.")]
    if pair.post is None:
        return [_("Only the first visit has results so far. Changes appear once the post visit is analysed.")]
    compared = [change for change in results.changes.values() if change.change is not None]
    if not compared:
        return [_("No change is shown, because the two visits cannot be compared.")]
    if compared[0].no_verdict == NoVerdict.CONTROL:
        return [
            _(
                "%(code)s is a control. Its two visits help show how much children change without therapy, so it gets "
                "no verdict."
            )
            % {"code": code}
        ]
    judged = [change for change in primary if change.beyond_expected is not None]
    unjudged = [change for change in primary if change.change is not None and change.beyond_expected is None]
    sentences = _primary_sentences(judged) if judged else []
    if unjudged or not any(change.beyond_expected is not None for change in compared):
        sentences += _why_no_verdict((unjudged or compared)[0].standard, partly=bool(judged))
    return sentences + _chance_sentence(compared) + yardstick_sentences([change.standard for change in judged])


def cautions(results: ChildResults, shown: list[Change], study: Study) -> list[str]:
    """What should temper the reading. Speed is only brought up for the changes that the page leads with."""
    if results.pair is None:
        return []
    return [*_speed_caution(shown), *_implausible(results, results.pair), *_visit_cautions(results.pair, study)]


def yardstick_sentences(standards: list[Standard]) -> list[str]:
    sentences = []
    if counts := [standard.controls.n for standard in standards if standard.expected and not standard.threshold]:
        sentences.append(
            _(
                "The yardstick comes from %(count)s typically developing children measured twice. Children with CP "
                "may vary more than they do."
            )
            % {"count": min(counts) if min(counts) == max(counts) else f"{min(counts)}–{max(counts)}"}
        )
    for citation in dict.fromkeys(standard.threshold.citation for standard in standards if standard.threshold):
        sentences.append(
            _("For want of controls, a threshold from this source is used: %(source)s") % {"source": citation}
        )
    return sentences


def _primary_sentences(judged: list[Change]) -> list[str]:
    beyond = [change for change in judged if change.beyond_expected]
    if not beyond:
        return [
            ngettext(
                "The primary outcome that can be judged stayed within the change expected without therapy. That is no "
                "proof that therapy had no effect.",
                "All %(count)s primary outcomes that can be judged stayed within the change expected without therapy. "
                "That is no proof that therapy had no effect.",
                len(judged),
            )
            % {"count": len(judged)}
        ]
    count = ngettext(
        "%(count)s of %(total)s primary outcomes changed by more than is expected without therapy.",
        "%(count)s of %(total)s primary outcomes changed by more than is expected without therapy.",
        len(beyond),
    )
    return [count % {"count": len(beyond), "total": len(judged)}, *map(_beyond_sentence, beyond[:MOST_NAMED])]


def _beyond_sentence(change: Change) -> str:
    parameter = change.parameter
    sentence = {
        "toward": _("“%(name)s” went from %(pre)s to %(post)s, toward the matched control."),
        "away": _("“%(name)s” went from %(pre)s to %(post)s, away from the matched control."),
    }.get(change.direction or "", _("“%(name)s” went from %(pre)s to %(post)s."))
    return sentence % {
        "name": label(parameter),
        "pre": amount(change.pre, parameter),
        "post": amount(change.post, parameter),
    }


def _why_no_verdict(standard: Standard, *, partly: bool) -> list[str]:
    if standard.lacking != NoVerdict.FEW_CONTROLS:
        return [] if partly else [_("The changes get no verdict. The table says why.")]
    sentence = (
        _(
            "Some changes get no verdict: that needs %(needed)s comparable controls measured twice, and the study has "
            "%(count)s."
        )
        if partly
        else _(
            "The changes get no verdict yet: that needs %(needed)s comparable controls measured twice, and the study "
            "has %(count)s."
        )
    )
    return [
        sentence % {"needed": FEWEST_CONTROLS, "count": standard.controls.n},
        _("Until then, the PI can enter a published threshold."),
    ]


def _chance_sentence(compared: list[Change]) -> list[str]:
    verdicts = [
        change.beyond_expected for change in compared if not change.no_verdict and not change.standard.threshold
    ]
    if len(verdicts) < 2:
        return []
    sentence = ngettext(
        "Of all %(total)s parameters with a verdict, %(count)s is beyond the expected change. Chance alone would give "
        "about %(chance)s.",
        "Of all %(total)s parameters with a verdict, %(count)s are beyond the expected change. Chance alone would "
        "give about %(chance)s.",
        verdicts.count(True),
    )
    return [
        sentence
        % {"total": len(verdicts), "count": verdicts.count(True), "chance": number(flags_by_chance(len(verdicts)), 1)}
    ]


def _speed_caution(shown: list[Change]) -> list[str]:
    check = next((change.speed for change in shown if change.speed and change.speed.may_explain), None)
    if check is None:
        return []
    speed = PARAMETERS[SPEED]
    sentence = _(
        "Walking speed went from %(pre)s to %(post)s. RMS follows speed, so this may explain the changes marked "
        "“speed”."
    )
    return [sentence % {"pre": amount(check.pre, speed), "post": amount(check.post, speed)}]


def _implausible(results: ChildResults, pair: Pair) -> list[str]:
    """One example for the child, and one for their control."""
    records, parameters = results.outcomes.records, results.outcomes.parameters
    keys = [key for key in dict.fromkeys([SPEED, *results.changes]) if key in results.changes]
    sentences: dict[Child, str] = {}
    for measurement in [*filter(None, pair[1:]), *results.data_sets(parameters[SPEED], pair)]:
        child = measurement.visit.child
        odd = next((key for key in keys if is_implausible(parameters[key], records.value(measurement, key))), None)
        if odd is None or child in sentences:
            continue
        sentence = (
            _("%(code)s has an implausible value: “%(name)s” is %(value)s. It is kept; check the recording.")
            if child == pair.visit.child
            else _(
                "The matched control, %(code)s, has an implausible value: “%(name)s” is %(value)s. Read “toward” and "
                "“away” with care."
            )
        )
        value = amount(records.value(measurement, odd), parameters[odd])
        sentences[child] = sentence % {"code": child.code, "name": label(parameters[odd]), "value": value}
    return list(sentences.values())


def _visit_cautions(pair: Pair, study: Study) -> list[str]:
    sentences = [
        _("%(visit)s: the quality check found problems with this recording. Open it before you rely on the values.")
        % {"visit": visit_name(each.visit)}
        for each in pair[1:]
        if each and each.quality in (Quality.CHECK, Quality.REPEAT)
    ]
    if pair.days is not None and pair.days < 0:
        sentences.append(_("The post visit is dated before the pre visit. Check both dates."))
    elif pair.days is not None and not study.window_min_days <= pair.days <= study.window_max_days:
        sentence = _(
            "Days between the visits: %(days)s. The protocol allows %(low)s to %(high)s, so the yardstick may fit "
            "less well."
        )
        sentences.append(sentence % {"days": pair.days, "low": study.window_min_days, "high": study.window_max_days})
    return sentences
