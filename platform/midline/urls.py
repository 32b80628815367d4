from django.urls import include, path

from frontend.urls import handler400, handler403, handler404, handler500
from midline.monitoring.health import healthz
from midline.monitoring.metrics import metrics

__all__ = ["handler400", "handler403", "handler404", "handler500", "urlpatterns"]

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("metrics", metrics, name="metrics"),
    path("api/v1/", include("studies.api.urls")),
    path("", include("frontend.urls")),
]
