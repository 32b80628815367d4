from django.urls import include, path
from django.views.i18n import set_language

handler400 = "frontend.errors.bad_request"
handler403 = "frontend.errors.forbidden"
handler404 = "frontend.errors.not_found"
handler500 = "frontend.errors.server_error"

AREAS = ("accounts", "team", "home", "children", "recordings", "intake", "dashboards", "lab", "data")

urlpatterns = [
    path("language/", set_language, name="set_language"),
    *(path("", include(f"frontend.{area}.urls")) for area in AREAS),
]
