from django.urls import include, path

from frontend.children import blocks, children, matches, visits

app_name = "children"
_in_study = [
    path("children/", children.child_list, name="list"),
    path("children/new/", children.child_enrol, name="enrol"),
    path("children/<int:pk>/record/", children.child_detail, name="detail"),
    path("children/<int:pk>/edit/", children.child_edit, name="edit"),
    path("children/<int:pk>/match/", matches.match_add, name="match"),
    path("children/<int:pk>/blocks/new/", blocks.block_add, name="block_add"),
    path("children/<int:pk>/visits/new/", visits.visit_add, name="visit_add"),
    path("matches/", matches.match_list, name="matches"),
    path("matches/<int:pk>/remove/", matches.match_remove, name="match_remove"),
    path("blocks/<int:pk>/edit/", blocks.block_edit, name="block_edit"),
    path("blocks/<int:pk>/delete/", blocks.block_remove, name="block_delete"),
    path("visits/<int:pk>/", visits.visit_detail, name="visit"),
    path("visits/<int:pk>/edit/", visits.visit_edit, name="visit_edit"),
    path("visits/<int:pk>/delete/", visits.visit_remove, name="visit_delete"),
]
urlpatterns = [path("studies/<slug:slug>/", include(_in_study))]
