from django.urls import include, path

from frontend.urls import handler400, handler403, handler404, handler500

__all__ = ["handler400", "handler403", "handler404", "handler500", "urlpatterns"]

urlpatterns = [
    path("api/v1/", include("studies.api.urls")),
    path("", include("frontend.urls")),
]
