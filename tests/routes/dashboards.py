from studies.models.threshold import Threshold
from tests.routes.rules import ANALYSTS, CLINICAL, PI, action, form, page

ROUTES = {
    "dashboards:child": page(CLINICAL, pk="child"),
    "dashboards:child_summary": page(CLINICAL, pk="child"),
    "dashboards:child_pending": page(CLINICAL, pk="child"),
    "dashboards:child_reprocess": action(CLINICAL, pk="child"),
    "dashboards:child_groups": page(CLINICAL, pk="child"),
    "dashboards:child_angles": page(CLINICAL, pk="child"),
    "dashboards:child_curves": page(CLINICAL, pk="child"),
    "dashboards:child_timeline": page(CLINICAL, pk="child"),
    "dashboards:child_score": page(CLINICAL, pk="child"),
    "dashboards:cohort": page(ANALYSTS),
    "dashboards:enrolment": page(ANALYSTS),
    "dashboards:map": page(ANALYSTS),
    "dashboards:parameter": page(ANALYSTS),
    "dashboards:effects": page(ANALYSTS),
    "dashboards:reliability": page(ANALYSTS),
    "dashboards:exploratory": page(ANALYSTS),
    "dashboards:thresholds": form(PI),
    "dashboards:threshold_remove": action(PI, pk="threshold"),
}


def rows(world):
    return {"threshold": Threshold.objects.create(study=world.study, parameter="speed", value=0.1, citation="A paper")}
