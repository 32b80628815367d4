"""The regression of the six-minute distance on braking and propulsion."""

from dataclasses import asdict

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from frontend.charts import CP, MUTED, TD, Chart, plain
from frontend.lab.forms import RegressionForm
from frontend.lab.words import entry_of, name_of
from frontend.views import study_view
from processing._catalogue import PARAMETERS
from processing._propulsion.regression import FEWEST_PEOPLE, PEOPLE_PER_CANDIDATE, Regression
from studies.access import Access, Permission
from studies.lab.six_minutes import SPEED, Choice, Fit, six_minute_fit
from studies.models import Cohort
from studies.text import localize


@study_view(Permission.COHORT_VIEW)
def page(request: HttpRequest, access: Access) -> HttpResponse:
    form = RegressionForm(asdict(Choice()) | request.GET.dict())
    choice = Choice(**form.cleaned_data) if form.is_valid() else None
    context = {"form": form, "fewest": FEWEST_PEOPLE, "per_candidate": PEOPLE_PER_CANDIDATE, "on": "six_minutes"}
    if choice:
        fit = six_minute_fit(access, choice)
        context |= {"fit": fit, "choice": choice}
        if regression := fit.regression:
            context["terms"] = [(*_term(name), slope) for name, slope in regression.slopes.items()]
            context["mixed"] = len({child.cohort for child in fit.children}) > 1
            context["figure"] = _chart(fit, regression)
    return render(request, "lab/six_minutes.html", context)


def _term(candidate: str) -> tuple[str, str]:
    """Its name and unit."""
    if candidate == SPEED:
        return localize(PARAMETERS[SPEED].label), PARAMETERS[SPEED].unit
    leg, metric = candidate.split(":")
    template = {
        "mean": _("%(name)s, mean of both legs"),
        "affected": _("%(name)s, affected leg"),
        "other": _("%(name)s, other leg"),
    }[leg]
    return template % {"name": name_of(metric)}, entry_of(metric).unit


def _chart(fit: Fit, regression: Regression) -> Chart:
    axes = (_("Distance walked (m)"), _("Predicted from the other children (m)"))
    rows = list(zip(fit.children, fit.distances_m, regression.left_out, strict=True))
    span = [min(fit.distances_m), max(fit.distances_m)]
    data = [
        {
            "x": span,
            "y": span,
            "mode": "lines",
            "line": {"color": MUTED, "dash": "dot"},
            "showlegend": False,
            "hoverinfo": "skip",
        }
    ]
    for cohort, colour in ((Cohort.CP, CP), (Cohort.TD, TD)):
        if own := [row for row in rows if row[0].cohort == cohort]:
            data.append(
                {
                    "x": [row[1] for row in own],
                    "y": [round(row[2]) for row in own],
                    "text": [plain(row[0].code) for row in own],
                    "name": str(cohort.label),
                    "mode": "markers",
                    "marker": {"color": colour, "size": 9},
                }
            )
    return Chart(
        title=_("Each child's distance, predicted without that child"),
        caption=_("On the dotted line the prediction is exact."),
        data=data,
        layout={"xaxis": {"title": {"text": axes[0]}}, "yaxis": {"title": {"text": axes[1]}}},
        header=[_("Child"), *axes],
        rows=[(child.code, walked, predicted) for child, walked, predicted in rows],
        height=360,
    )
