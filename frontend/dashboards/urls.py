from django.urls import include, path

from frontend.dashboards import child_sections, child_views, cohort_tabs, cohort_views, threshold_views

app_name = "dashboards"

_child = [
    path("", child_views.child, name="child"),
    path("summary/", child_views.child_summary, name="child_summary"),
    path("pending/", child_views.child_pending, name="child_pending"),
    path("reprocess/", child_views.child_reprocess, name="child_reprocess"),
    path("groups/", child_sections.child_groups, name="child_groups"),
    path("angles/", child_sections.child_angles, name="child_angles"),
    path("curves/", child_sections.child_curves, name="child_curves"),
    path("timeline/", child_sections.child_timeline, name="child_timeline"),
    path("score/", child_sections.child_score, name="child_score"),
]
_cohort = [
    path("", cohort_views.cohort, name="cohort"),
    path("children/", cohort_views.enrolment, name="enrolment"),
    path("map/", cohort_tabs.change_map, name="map"),
    path("parameter/", cohort_tabs.parameter, name="parameter"),
    path("effects/", cohort_tabs.effects, name="effects"),
    path("reliability/", cohort_tabs.reliability, name="reliability"),
    path("exploratory/", cohort_tabs.exploratory, name="exploratory"),
    path("thresholds/", threshold_views.thresholds, name="thresholds"),
    path("thresholds/<int:pk>/remove/", threshold_views.threshold_remove, name="threshold_remove"),
]
urlpatterns = [
    path("studies/<slug:slug>/children/<int:pk>/results/", include(_child)),
    path("studies/<slug:slug>/cohort/", include(_cohort)),
]
