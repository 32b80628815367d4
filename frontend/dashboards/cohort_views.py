"""The cohort dashboard's first page, and who is in the study. Statisticians see them too: no dates, no notes."""

from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from frontend.dashboards import cohort_sentences
from frontend.dashboards.baseline import baseline_rows
from frontend.dashboards.child_sentences import yardstick_sentences
from frontend.dashboards.cohort_figures import paired_lines
from frontend.dashboards.cohort_summaries import forest
from frontend.dashboards.forms import FilterForm
from frontend.dashboards.words import origin_words
from frontend.recordings.listing import for_listing
from frontend.views import page_of, study_view
from studies.access import Access, Permission
from studies.lab import has_lab_data
from studies.outcomes.changes import Outcomes
from studies.outcomes.cohort import CohortResults, Contrast, Result, cases_of, corrected_p
from studies.outcomes.enrolment import enrolment_of
from studies.outcomes.parameters import leading_keys, primary_keys
from studies.outcomes.verdicts import NoVerdict
from studies.todo import recordings_needing_attention

MOST_LISTED = 20
_CHANGES = [Contrast.CHANGE, Contrast.CONTROL_CHANGE, Contrast.MATCHED]
_TABS = (
    ("dashboards:cohort", _("Overview")),
    ("dashboards:map", _("Who changed")),
    ("dashboards:parameter", _("One parameter")),
    ("dashboards:effects", _("All effects")),
    ("dashboards:reliability", _("Reliability")),
    ("dashboards:enrolment", _("Enrolment and baseline")),
    ("dashboards:exploratory", _("Exploratory")),
)
_LAB_TAB = ("lab:index", _("Legs, forces and models"))


class Dashboard:
    """What all tabs share: the filters, and the results that they select."""

    def __init__(self, request: HttpRequest, access: Access, keys: Iterable[str] | None = None) -> None:
        self.request, self.access = request, access
        self.form = FilterForm(request.GET, access)
        self.primary = primary_keys(access.study)
        self.outcomes = Outcomes(access, keys)
        self.cohort = CohortResults(self.outcomes, self.form.selection, mirrored=self.form.cleaned_data["mirrored"])

    def render(self, name: str, results: list[Result], **context: Any) -> HttpResponseBase:
        """`results` are those on the page, which then says where they come from."""
        origin = ", ".join(dict.fromkeys(word for each in results for word in origin_words(each.basis)))
        tabs = [*_TABS, _LAB_TAB] if has_lab_data(self.access) else _TABS
        frame = {"form": self.form, "cohort_tabs": tabs, "origin": origin, "results": results}
        return render(self.request, f"dashboards/cohort/{name}.html", frame | context)


@study_view(Permission.COHORT_VIEW)
def cohort(request: HttpRequest, access: Access) -> HttpResponseBase:
    keys = leading_keys(access.study)
    page = Dashboard(request, access, keys)
    results = page.cohort.results(keys)
    primary = [each for each in results if each.parameter.key in page.primary]
    most_pairs = max((len(each.cases.complete) for each in primary), default=0)
    sentences = [*map(cohort_sentences.outcome_sentence, primary), *cohort_sentences.verdict_sentences(primary)]
    children = page_of(request, cases_of(primary), MOST_LISTED)
    return page.render(
        "overview",
        results,
        enrolment=enrolment_of(page.outcomes.records, page.form.selection),
        attention_count=recordings_needing_attention(access).count(),
        sentences=sentences + yardstick_sentences([each.standard for each in primary]) if most_pairs else [],
        cautions=cohort_sentences.too_small(most_pairs, len(primary)) + cohort_sentences.cautions(page.cohort, results),
        rows=_outcome_rows(results, page.primary),
        primary=primary,
        page=children,
        children=[(child, [(each.parameter, each.of_case(child)) for each in primary]) for child in children],
        few_controls=any(each.standard.lacking == NoVerdict.FEW_CONTROLS for each in primary),
        forest=forest(primary, _CHANGES),
        figures=[paired_lines(each) for each in primary],
    )


@study_view(Permission.COHORT_VIEW)
def enrolment(request: HttpRequest, access: Access) -> HttpResponseBase:
    keys = leading_keys(access.study)
    page = Dashboard(request, access, keys)
    results, enrolled = page.cohort.results(keys), enrolment_of(page.outcomes.records, page.form.selection)
    attention = recordings_needing_attention(access)
    return page.render(
        "enrolment",
        results,
        enrolment=enrolled,
        page=page_of(request, enrolled.gaps, MOST_LISTED),
        attention=list(for_listing(attention)[:MOST_LISTED]),
        attention_count=attention.count(),
        baseline=baseline_rows(enrolled, results),
    )


def _outcome_rows(results: list[Result], primary: list[str]) -> list[tuple[Result, Any]]:
    """Only the primary outcomes get a p value here, as the others' correction depends on all parameters."""
    columns = []
    for contrast in _CHANGES:
        tests = {each.parameter.key: each.test(contrast) for each in results}
        corrected = corrected_p({key: tested for key, tested in tests.items() if tested and key in primary}, primary)
        columns.append([(tested, corrected.get(key)) for key, tested in tests.items()])
    return list(zip(results, zip(*columns, strict=True), strict=True))
