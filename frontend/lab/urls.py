from django.urls import include, path

from frontend.lab import agreement, estimates, panels, repeatability, six_minutes, training

app_name = "lab"
_in_study = [
    path("recordings/<int:pk>/lab/", panels.panels, name="panels"),
    path("recordings/<int:pk>/agreement/", agreement.report, name="agreement"),
    path("recordings/<int:pk>/agreement/attach/", agreement.attach, name="attach"),
    path("recordings/<int:pk>/agreement/detach/", agreement.detach, name="detach"),
    path("children/<int:pk>/estimates/", estimates.of_child, name="child"),
    path("lab/", training.index, name="index"),
    path("lab/models/train/", training.train, name="train"),
    path("lab/models/<int:pk>/", training.card, name="model"),
    path("lab/estimates/", estimates.of_study, name="estimates"),
    path("lab/repeatability/", repeatability.page, name="repeatability"),
    path("lab/six-minute-walk/", six_minutes.page, name="six_minutes"),
]
urlpatterns = [path("studies/<slug:slug>/", include(_in_study))]
