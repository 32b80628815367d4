from django.urls import path

from frontend.home import views

app_name = "home"
urlpatterns = [
    path("", views.start, name="start"),
    path("studies/<slug:slug>/", views.study, name="study"),
]
