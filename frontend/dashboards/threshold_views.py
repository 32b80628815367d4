"""The PI's cited thresholds."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from frontend.dashboards.forms import ThresholdForm
from frontend.views import FORM, POST, form_page, posted, study_url, study_view
from processing._statistics.yardstick import FEWEST_CONTROLS
from studies.access import Access, Permission
from studies.outcomes.parameters import parameters_of
from studies.outcomes.thresholds import threshold_delete, threshold_set


@study_view(Permission.STUDY_MANAGE, FORM)
def thresholds(request: HttpRequest, access: Access) -> HttpResponseBase:
    parameters = parameters_of(access.study)

    def save(data: dict[str, Any]) -> str:
        threshold_set(by=access, **data)
        messages.success(request, _("The threshold is saved."))
        return request.path

    intro = _(
        "A verdict needs %(count)s comparable controls measured twice. Until the study has them, a published "
        "threshold can stand in."
    )
    return form_page(
        request,
        ThresholdForm(posted(request), parameters.values()),
        save,
        template="dashboards/thresholds.html",
        title=_("Published thresholds"),
        intro=intro % {"count": FEWEST_CONTROLS},
        submit=_("Save threshold"),
        back=study_url(access, "dashboards:reliability"),
        thresholds=[(each, parameters.get(each.parameter)) for each in access.study.thresholds.order_by("parameter")],
    )


@study_view(Permission.STUDY_MANAGE, POST)
def threshold_remove(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    threshold_delete(by=access, threshold=get_object_or_404(access.study.thresholds, pk=pk))
    messages.success(request, _("The threshold is removed."))
    return redirect(study_url(access, "dashboards:thresholds"))
