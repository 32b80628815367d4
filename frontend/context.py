"""What the frame of every page needs."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from studies.access import Access, Permission

# Label, route, the permission it needs, and how the names of its pages' routes begin.
_TABS = (
    (_("Home"), "home:study", Permission.RESULTS_VIEW, ("home:",)),
    (
        _("Children"),
        "children:list",
        Permission.IDENTITY_VIEW,
        (
            "children:",
            "intake:imports",
            "team:reinstate",
            "dashboards:child",
            "lab:child",
            "team:withdraw",
            "team:erase",
        ),
    ),
    (
        _("Recordings"),
        "recordings:list",
        Permission.IDENTITY_VIEW,
        ("recordings:", "intake:", "lab:agreement", "lab:attach", "lab:detach"),
    ),
    (_("Cohort"), "dashboards:cohort", Permission.COHORT_VIEW, ("dashboards:", "lab:")),
    (_("Data"), "data:index", Permission.DATA_EXPORT, ("data:",)),
    (_("Manage study"), "team:settings", Permission.STUDY_MANAGE, ("team:",)),
)


def navigation(request: HttpRequest) -> dict[str, Any]:
    access: Access | None = getattr(request, "access", None)
    if access is None:
        return {}
    here = request.resolver_match.view_name if request.resolver_match else ""
    allowed = [tab for tab in _TABS if access.can(tab[2])]
    current = next((route for _label, route, _needs, prefixes in allowed if here.startswith(prefixes)), None)
    tabs = [
        {"label": label, "url": reverse(route, args=[access.study.slug]), "current": route == current}
        for label, route, *_rest in allowed
    ]
    return {"access": access, "study": access.study, "tabs": tabs}
