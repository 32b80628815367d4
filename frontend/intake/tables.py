"""Importing children and earlier results. The file stays in the browser between the preview and the import."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRedirect

from frontend.intake.files import on_disk
from frontend.views import POST, study_url, study_view, submitted
from processing._errors import InputError
from processing._readers import read_rows
from studies.access import Access, Permission
from studies.intake import children as children_table
from studies.intake import results as results_table
from studies.intake.report import Report
from studies.text import localize, storable

_ROWS_SHOWN = 8
_REMARKS_SHOWN = 200


class TableForm(forms.Form):
    table = forms.FileField(label=_("Table (Excel or CSV)"))

    def clean_table(self) -> list[list[str]]:
        try:
            with on_disk(self.cleaned_data["table"]) as path:
                return list(storable(read_rows(path)))
        except InputError as error:
            raise ValidationError(localize(error.text)) from error


class ResultsForm(TableForm):
    method = forms.CharField(
        label=_("What computed these values?"),
        max_length=100,
        help_text=_("Such as a program and its version. Only values with the same name here are compared."),
    )


@study_view(Permission.DATA_EDIT)
def imports(request: HttpRequest, access: Access) -> HttpResponseBase:
    context = {
        "children_form": TableForm(auto_id="children_%s"),
        "results_form": ResultsForm(auto_id="results_%s"),
        "children_table": children_table,
        "results_table": results_table,
    }
    return render(request, "intake/imports.html", context)


@study_view(Permission.DATA_EDIT, POST)
def children(request: HttpRequest, access: Access) -> HttpResponseBase:
    form = TableForm(request.POST, request.FILES)
    return _preview_or_store(request, access, form, children_table.children_import, "children:list")


@study_view(Permission.DATA_EDIT, POST)
def results(request: HttpRequest, access: Access) -> HttpResponseBase:
    form = ResultsForm(request.POST, request.FILES)
    return _preview_or_store(request, access, form, results_table.walks_import, "recordings:list")


def _preview_or_store(
    request: HttpRequest, access: Access, form: TableForm, run: Callable[..., Report], next_route: str
) -> HttpResponseBase:
    report = submitted(form, lambda data: run(by=access, store="store" in request.POST, **data))
    if report and report.stored:
        messages.success(request, gettext("The table is imported."))
        return HttpResponseClientRedirect(study_url(access, next_route))
    context: dict[str, Any] = {"form": form, "report": report, "of_visits": isinstance(form, ResultsForm)}
    if report:
        context["first_rows"] = [(row.number, list(row.cells.values())) for row in report.sheet.rows[:_ROWS_SHOWN]]
        context["remarks"] = (report.errors or report.warnings)[:_REMARKS_SHOWN]
    return render(request, "intake/preview.html", context)
