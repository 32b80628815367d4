"""The table that describes both cohorts at their first visit."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from frontend.dashboards.words import label_and_unit
from frontend.templatetags.midline import number
from processing._statistics.intervals import finite
from studies.models.participant import AffectedSide, Gmfcs, Sex, Subtype
from studies.outcomes.cohort import Result
from studies.outcomes.enrolment import Enrolment
from studies.outcomes.records import Child


def baseline_rows(enrolment: Enrolment, results: list[Result]) -> list[tuple[str, ...]]:
    """A name, the children with CP and the controls. What is known of nobody is left out."""
    cohorts = (enrolment.cases, enrolment.controls)
    visits = [
        [enrolment.first_visits[child.pk] for child in each if child.pk in enrolment.first_visits] for each in cohorts
    ]
    rows = [(_("Children"), *(str(len(each)) for each in cohorts))]
    measures = (
        (_("Age (years)"), "age_years", 1),
        (_("Height (m)"), "height_m", 2),
        (_("Body mass (kg)"), "mass_kg", 1),
    )
    for name, field, decimals in measures:
        values = [[getattr(visit, field) for visit in each] for each in visits]
        rows.append(
            (name, *(_mean_sd(found, decimals, len(each)) for found, each in zip(values, cohorts, strict=True)))
        )
    kinds = (
        (_("Sex"), "sex", Sex),
        (_("GMFCS"), "gmfcs", Gmfcs),
        (_("Subtype"), "subtype", Subtype),
        (_("Affected side"), "affected_side", AffectedSide),
    )
    rows += [(name, *(_counts(each, field, choices) for each in cohorts)) for name, field, choices in kinds]
    for result in results:
        samples = zip((result.cases, result.controls), cohorts, strict=True)
        cells = (_mean_sd(sample.pre, result.parameter.decimals, len(each)) for sample, each in samples)
        rows.append((label_and_unit(result.parameter), *cells))
    return [row for row in rows if set(row[1:]) != {"–"}]


def _mean_sd(values: Any, decimals: int, children: int) -> str:
    known = finite(np.array(values, dtype=float))
    if not len(known):
        return "–"
    shown = number(float(known.mean()), decimals)
    if len(known) > 1:
        shown += f" ± {number(float(known.std(ddof=1)), decimals)}"
    return shown if len(known) == children else f"{shown} (n = {len(known)})"


def _counts(children: Sequence[Child], field: str, choices: Any) -> str:
    counts = Counter(getattr(child, field) for child in children)
    known = [f"{name}: {counts[value]}" for value, name in choices.choices if counts[value]]
    unknown = [_("not recorded: %(count)s") % {"count": counts[""]}] if counts[""] else []
    return "; ".join(known + unknown) if known else "–"
