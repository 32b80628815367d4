"""The cohort dashboard's further tabs."""

from typing import Any

import numpy as np
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from frontend.dashboards import cohort_figures, cohort_sentences, cohort_summaries
from frontend.dashboards.child_sentences import yardstick_sentences
from frontend.dashboards.cohort_views import Dashboard
from frontend.dashboards.forms import parameter_choices
from frontend.views import page_of, study_view
from processing._catalogue import Group
from processing._statistics.effects import cautious_sd, pairs_needed
from processing._text import Text
from studies.access import Access, Permission
from studies.outcomes.cohort import CohortResults, Contrast, Result, Sample, cases_of, corrected_p
from studies.outcomes.parameters import SPEED, TRUNK_CONTROL, key_parameters
from studies.outcomes.scores import Distances, projection_of
from studies.outcomes.selection import Selection
from studies.outcomes.speed import beside_speed

CHILDREN_ON_MAP = 30
MOST_COUNTED = 15
_KEY_GROUP = Group("", Text("Key parameters"))


@study_view(Permission.COHORT_VIEW)
def change_map(request: HttpRequest, access: Access) -> HttpResponseBase:
    page = Dashboard(request, access)
    everything = page.cohort.results(page.outcomes.parameters)
    shown, choice = _in_group(page, everything)
    children = page_of(request, cases_of(shown), CHILDREN_ON_MAP)
    changed = sorted((each for each in everything if each.beyond_count), key=lambda each: -each.beyond_count)
    return page.render(
        "map",
        shown,
        **choice,
        page=children,
        cautions=cohort_sentences.left_out(shown),
        sentences=cohort_sentences.verdict_sentences(everything)
        + yardstick_sentences([each.standard for each in shown]),
        map=cohort_summaries.change_map(shown, list(children)) if children else None,
        counts=cohort_summaries.counts_chart(changed[:MOST_COUNTED]),
        changed_count=len(changed),
        counted=MOST_COUNTED,
        parameter_count=len(everything),
    )


@study_view(Permission.COHORT_VIEW)
def parameter(request: HttpRequest, access: Access) -> HttpResponseBase:
    page = Dashboard(request, access)
    known = page.outcomes.parameters
    offered = [each for key, each in known.items() if key in page.outcomes.records.present]
    key = request.GET.get("parameter", "")
    key = key if key in known else offered[0].key if offered else SPEED
    choice = {"choices": parameter_choices(offered), "parameter": known[key]}
    result = page.cohort.result(key)
    if result is None:
        return page.render("parameter", [], **choice)
    rows = page_of(request, page.outcomes.changes(key, page.form.selection).rows)
    page.outcomes.walks_read(each for change in rows for each in change.pair[1:] if each)
    speed, retest = beside_speed(page.cohort, result), result.standard.controls.retest
    correlation = speed and speed.correlation
    figures = [cohort_figures.paired_lines(result)]
    figures += [cohort_figures.bland_altman(result, retest)] if retest else []
    figures += [cohort_figures.speed_scatter(result.parameter, speed)] if speed and speed.children else []
    sentences = [cohort_sentences.outcome_sentence(result), *cohort_sentences.verdict_sentences([result])]
    return page.render(
        "parameter",
        [result],
        **choice,
        result=result,
        page=rows,
        sentences=sentences + yardstick_sentences([result.standard]),
        cautions=cohort_sentences.cautions(page.cohort, [result]),
        tests=[(contrast, result.test(contrast)) for contrast in Contrast],
        speed=speed,
        correlation=correlation,
        driver=speed.children[correlation.driver.index] if speed and correlation and correlation.driver else None,
        figures=figures,
    )


@study_view(Permission.COHORT_VIEW)
def effects(request: HttpRequest, access: Access) -> HttpResponseBase:
    page = Dashboard(request, access)
    wanted = request.GET.get("contrast")
    contrast = Contrast(wanted) if wanted in Contrast.values else Contrast.CHANGE
    everything = page.cohort.results(page.outcomes.parameters)
    tests = {each.parameter.key: tested for each in everything if (tested := each.test(contrast))}
    corrected = corrected_p(tests, page.primary)
    shown, choice = _in_group(page, everything)
    primary = [each for each in everything if each.parameter.key in page.primary]
    most_pairs = max((tested.effect.n[0] for tested in tests.values() if len(tested.effect.n) == 1), default=0)
    return page.render(
        "effects",
        shown,
        **choice,
        contrast=contrast,
        contrasts=Contrast.choices,
        cautions=cohort_sentences.too_small(most_pairs, len(primary)) + cohort_sentences.left_out(shown),
        rows=[(each, tests.get(each.parameter.key), corrected.get(each.parameter.key)) for each in shown],
        family_size=len(tests.keys() - set(page.primary)),
        forest=cohort_summaries.forest(shown, [contrast]),
        trial=[row for each in primary if (row := _trial_row(each, len(primary)))],
        half_sd_pairs=pairs_needed(0.5, outcomes=max(len(primary), 1)),
    )


@study_view(Permission.COHORT_VIEW)
def reliability(request: HttpRequest, access: Access) -> HttpResponseBase:
    """All controls make the yardstick, whichever children with CP are selected."""
    page = Dashboard(request, access)
    selection = Selection(condition=page.form.selection.condition, test=page.form.selection.test)
    shown, choice = _in_group(page, CohortResults(page.outcomes, selection).results(page.outcomes.parameters))
    return page.render("reliability", shown, **choice)


@study_view(Permission.COHORT_VIEW)
def exploratory(request: HttpRequest, access: Access) -> HttpResponseBase:
    page = Dashboard(request, access, TRUNK_CONTROL)
    results = page.cohort.results(TRUNK_CONTROL)
    projection, figures = projection_of(results), []
    if results:
        distances = Distances(page.outcomes)
        cases, controls = (_score_rows(distances, each) for each in (results[0].cases, results[0].controls))
        title = _("Trunk control score (exploratory)")
        figures += [cohort_figures.lines_chart(title, cases, controls)] if cases or controls else []
    figures += [cohort_figures.components_scatter(projection)] if projection else []
    loadings = (
        list(zip(projection.parameters, *projection.components.loadings.tolist(), strict=True)) if projection else []
    )
    return page.render("exploratory", results, figures=figures, loadings=loadings)


def _in_group(page: Dashboard, results: list[Result]) -> tuple[list[Result], dict[str, Any]]:
    """The results of the group that the address asks for, and the groups on offer."""
    groups = {"": _KEY_GROUP} | {each.parameter.group.key: each.parameter.group for each in results}
    group = groups.get(page.request.GET.get("group", ""), _KEY_GROUP)
    by_key = {each.parameter.key: each for each in results}
    leading = [by_key[key] for key in key_parameters(page.access.study) if key in by_key]
    shown = leading if group == _KEY_GROUP else [each for each in results if each.parameter.group == group]
    return shown, {"groups": groups.values(), "group": group}


def _trial_row(result: Result, outcomes: int) -> dict[str, Any] | None:
    tested = result.test(Contrast.MATCHED)
    if tested is None or tested.effect.size is None:
        return None
    effect = tested.effect
    needed = [
        pairs_needed(effect.mean / sd, outcomes=outcomes) for sd in (effect.sd, cautious_sd(effect.sd, effect.n[0]))
    ]
    return {"parameter": result.parameter, "effect": effect, "needed": needed}


def _score_rows(distances: Distances, sample: Sample) -> list[list[Any]]:
    pairs = [sample.pair(row) for row in range(len(sample.index))]
    scores = distances.by_row(each for pair in pairs for each in pair[1:] if each)
    rows = []
    for pair, known in zip(pairs, np.isfinite([sample.pre, sample.post]).T.tolist(), strict=True):
        both = [scores.get(each.row) if each and usable else None for each, usable in zip(pair[1:], known, strict=True)]
        if both != [None, None]:
            rows.append([pair.visit.child.code, pair.visit.child.cohort, *both])
    return rows
