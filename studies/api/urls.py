from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.urls import include, path, re_path, resolve
from django.views.decorators.csrf import csrf_exempt
from rest_framework.routers import SimpleRouter

from studies.access import Permission
from studies.api import analyses, changes, children, documentation, exports, recordings, studies, visits
from studies.api.errors import not_found

app_name = "api"


@csrf_exempt
def elsewhere(request: HttpRequest, rest: str) -> HttpResponseBase:
    """Serves an address that is a slash away from a route. A redirect would lose a POST's body."""
    near = resolve(request.path_info.removesuffix("/") if rest.endswith("/") else f"{request.path_info}/")
    return JsonResponse(not_found(), status=404) if near.func is elsewhere else near.func(request, **near.kwargs)


_router = SimpleRouter(use_regex_path=False)
for _name, _view in {
    "participants": children.Participants,
    "matches": children.Matches,
    "therapy-blocks": visits.TherapyBlocks,
    "sessions": visits.Sessions,
    "recordings": recordings.Recordings,
    "analyses": analyses.Analyses,
    "snapshots": exports.Snapshots,
}.items():
    _router.register(_name, _view, _name)

_in_study = [
    path("", studies.OneStudy.as_view({"get": "retrieve", "patch": "partial_update"}), name="study"),
    path("changes/", changes.Changes.as_view({"get": "changes"}), name="changes"),
    path("export/bids.zip", exports.Exports.as_view({"get": "bids"}, reading=Permission.STUDY_MANAGE), name="bids"),
    path("export/<slug:table>.<slug:extension>", exports.Exports.as_view({"get": "table"}), name="export"),
    *_router.urls,
]

urlpatterns = [
    path("schema/", documentation.schema, name="schema"),
    path("docs/", documentation.docs, name="docs"),
    path("parameters/", studies.Catalogue.as_view({"get": "parameters"}), name="parameters"),
    path("studies/", studies.Studies.as_view({"get": "list", "post": "create"}), name="studies"),
    path("studies/<slug:slug>/", include(_in_study)),
    re_path(r"^(?P<rest>[\s\S]*)\Z", elsewhere, name="elsewhere"),
]
