from django.urls import include, path

from frontend.intake import folder, tables

app_name = "intake"
_in_study = [
    path("import/", tables.imports, name="imports"),
    path("import/children/", tables.children, name="children"),
    path("import/results/", tables.results, name="results"),
    path("recordings/folder/", folder.folder, name="folder"),
    path("recordings/folder/peek/", folder.file_peek, name="peek"),
]
urlpatterns = [path("studies/<slug:slug>/", include(_in_study))]
