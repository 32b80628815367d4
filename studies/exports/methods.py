"""What a paper must say about a snapshot. It names only what the frozen rows rest on."""

from collections import Counter
from typing import Any

from django.db.models import Count
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from processing._catalogue import PARAMETERS
from processing._sites import SITES
from studies.exports.facts import pairs_text
from studies.exports.query import Query
from studies.models import Cohort, Origin, Study
from studies.models.snapshot import Snapshot
from studies.models.threshold import Threshold
from studies.text import localize

_PROTOCOL = ("walkway_m", "passes", "rate_hz", "sites", "window_min_days", "window_max_days")
_METHOD = ("origin", "is_simulated", "method_version", "settings", "sources")


def settings_of(query: Query) -> dict[str, Any]:
    study = query.access.study
    thresholds = Threshold.objects.filter(study=study).order_by("parameter").values("parameter", "value", "citation")
    return {
        "protocol": {name: getattr(study, name) for name in _PROTOCOL},
        "primary_outcomes": study.primary_outcomes,
        "analysis_settings": study.analysis_settings,
        "methods_used": _methods(query),
        "thresholds": list(thresholds),
    }


def _methods(query: Query) -> list[dict[str, Any]]:
    recordings = query.recordings().filter(session__participant__in=query.children())
    paths = [f"current__{name}" for name in _METHOD]
    rows = recordings.values_list(*paths).annotate(count=Count("pk")).order_by("-count", *paths)
    return [dict(zip((*_METHOD, "recordings"), row, strict=True)) for row in rows]


def methods_paragraph(query: Query, snapshot: Snapshot) -> str:
    study, methods = query.access.study, _methods(query)
    cohorts = Counter(query.children().values_list("cohort", flat=True))
    sentences = []
    if study.is_simulated or any(method["is_simulated"] for method in methods):
        sentences.append(_("These data include simulated recordings, which come from no real child."))
    sentences.append(
        _(
            "The data cover %(cases)s children with cerebral palsy, %(controls)s typically developing controls "
            "and %(visits)s visits."
        )
        % {"cases": cohorts[Cohort.CP], "controls": cohorts[Cohort.TD], "visits": query.sessions().count()}
    )
    if any(method["origin"] == Origin.MEASURED for method in methods):
        sentences += _measuring(study)
    sentences += map(_method, methods)
    if study.credit:
        sentences.append(_("Source of imported values: %(credit)s") % {"credit": study.credit})
    outcomes = [PARAMETERS[key] for key in study.primary_outcomes if key in PARAMETERS]
    listed = "; ".join(f"{localize(outcome.label)} ({outcome.source})" for outcome in outcomes)
    frozen = {"name": snapshot.name, "day": snapshot.created_at.date().isoformat()}
    sentences += [
        _("The primary outcomes were: %(outcomes)s.") % {"outcomes": listed},
        _(
            "Rejected recordings and withdrawn children were left out. Two values were compared only if their origin, "
            "method version, settings, walking condition and sensors agreed. Where at least five controls had two "
            "comparable visits, a child's change was held against the 95-percent prediction interval of the "
            "controls' changes."
        ),
        _("The data were frozen in Midline as “%(name)s” on %(day)s.") % frozen,
    ]
    return " ".join(sentences) + "\n"


def _measuring(study: Study) -> list[str]:
    protocol = {"passes": study.passes, "length": number_format(f"{study.walkway_m:g}")}
    protocol["sites"] = ", ".join(localize(SITES[site]) for site in study.sites) or _("not specified")
    return [
        _("The protocol asked for %(passes)s walks of %(length)s m with inertial sensors (%(sites)s).") % protocol,
        _("Turns, starts and stops were left out, and a visit's value is the mean of its straight walks."),
    ]


def _method(method: dict[str, Any]) -> str:
    facts = {"count": method["recordings"], "version": method["method_version"]}
    if method["origin"] == Origin.IMPORTED:
        return (
            ngettext(
                "The values of %(count)s test were imported as computed by %(version)s, and not measured by Midline.",
                "The values of %(count)s tests were imported as computed by %(version)s, and not measured by Midline.",
                method["recordings"],
            )
            % facts
        )
    facts |= {"settings": pairs_text(method["settings"]), "sources": pairs_text(method["sources"])}
    return (
        ngettext(
            "Midline analysed %(count)s recording by method version %(version)s (%(settings)s; sources: %(sources)s).",
            "Midline analysed %(count)s recordings by method version %(version)s (%(settings)s; sources: %(sources)s).",
            method["recordings"],
        )
        % facts
    )
