"""The statistician's home: tables, the dictionary, snapshots and raw signals."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.http import urlencode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from frontend.views import FORM, form_page, page_of, posted, study_url, study_view
from studies.access import Access, Permission
from studies.api.exports import ExportQuery
from studies.exports.downloads import bids_download, snapshot_download, table_download
from studies.exports.formats import FORMATS
from studies.exports.query import Query
from studies.exports.tables import TABLES, dictionary_rows
from studies.models import Cohort, Timepoint
from studies.models.snapshot import Snapshot
from studies.services.snapshots import snapshot_create


class OptionsForm(forms.Form):
    layout = forms.ChoiceField(
        label=_("Layout"),
        required=False,
        choices=[("", _("wide: a column for each parameter")), ("long", _("long: a row for each value"))],
    )
    cohort = forms.ChoiceField(label=_("Cohort"), required=False, choices=[("", _("all")), *Cohort.choices])
    timepoint = forms.ChoiceField(label=_("Timepoint"), required=False, choices=[("", _("all")), *Timepoint.choices])
    include_rejected = forms.BooleanField(label=_("Include rejected recordings"), required=False)
    deidentify = forms.BooleanField(label=_("Leave out dates"), required=False)


class SnapshotForm(forms.Form):
    name = Snapshot._meta.get_field("name").formfield()


@study_view(Permission.DATA_EXPORT)
def index(request: HttpRequest, access: Access) -> HttpResponseBase:
    form = OptionsForm(request.GET)
    if not access.can(Permission.IDENTITY_VIEW):
        del form.fields["deidentify"]
    form.is_valid()
    chosen = urlencode({name: value for name, value in form.cleaned_data.items() if value})
    has_models = access.study.trained_models.exists()
    context = {
        "form": form,
        "query": chosen and f"?{chosen}",
        "tables": [table for table in TABLES.values() if has_models or table.name != "estimates"],
        "formats": FORMATS,
        "has_results": access.counted_recordings().exists(),
        "has_signals": access.counted_recordings().filter(is_imported=False).exists(),
        "snapshots": access.study.snapshots.defer("children").order_by("-pk"),
        "address": settings.SITE_URL + study_url(access, "api:export", "sessions", "csv").removesuffix(".csv"),
    }
    return render(request, "data/index.html", context)


@study_view(Permission.DATA_EXPORT)
def dictionary(request: HttpRequest, access: Access) -> HttpResponseBase:
    search = request.GET.get("q", "")
    rows = [
        row
        for row in dictionary_rows(Query(access))
        if all(word in "{column} {label} {definition}".format(**row).casefold() for word in search.casefold().split())
    ]
    return render(request, "data/dictionary.html", {"page": page_of(request, rows, 100), "search": search})


def _query(request: HttpRequest, access: Access) -> Query:
    asked = ExportQuery(data=request.GET, context={"access": access})
    if not asked.is_valid():
        raise BadRequest
    return asked.query()


@study_view(Permission.DATA_EXPORT)
def export(request: HttpRequest, access: Access, table: str, extension: str) -> HttpResponseBase:
    return table_download(_query(request, access), table, extension)


@study_view(Permission.STUDY_MANAGE)
def bids(request: HttpRequest, access: Access) -> HttpResponseBase:
    return bids_download(_query(request, access))


@study_view(Permission.STUDY_MANAGE, FORM)
def freeze(request: HttpRequest, access: Access) -> HttpResponseBase:
    back = study_url(access, "data:index")

    def create(data: dict[str, Any]) -> str:
        snapshot = snapshot_create(by=access, **data)
        messages.success(request, gettext("The data are frozen as “%(name)s”.") % {"name": snapshot})
        return back

    intro = _(
        "A snapshot keeps today's tables, without dates, for a paper or a report. Later edits do not change it, "
        "and it cannot be deleted. Only erasing a child takes rows out of it."
    )
    words: dict[str, Any] = {"title": _("Freeze a snapshot"), "intro": intro, "submit": _("Freeze")}
    return form_page(request, SnapshotForm(posted(request)), create, back=back, **words)


@study_view(Permission.DATA_EXPORT)
def snapshot(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    return snapshot_download(by=access, snapshot=get_object_or_404(access.study.snapshots, pk=pk))
