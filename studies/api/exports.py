"""Tables, snapshots and raw recordings as files."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.urls import reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.mixins import ListModelMixin, RetrieveModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from processing._catalogue import CURVES
from studies.access import Access, Permission
from studies.api.base import Input, RowSerializer, StudyView
from studies.api.fields import Choice, Flag, ParameterKey
from studies.api.schema import file_of
from studies.exports.downloads import bids_download, snapshot_download, table_download
from studies.exports.formats import FORMATS
from studies.exports.query import Query
from studies.exports.tables import TABLES
from studies.models import Cohort, Timepoint
from studies.models.recording import Review, TestType
from studies.models.session import Condition
from studies.models.snapshot import Snapshot
from studies.services.snapshots import snapshot_create


class _Keys(serializers.ListField):
    """Repeated, or separated by commas."""

    def to_internal_value(self, data: Any) -> list[Any]:
        return super().to_internal_value([key for keys in data for key in keys.split(",")])


class ExportQuery(Input):
    """Pages take the same query as the API."""

    layout = Choice(["wide", "long"], required=False, help_text="`long` has a row for each value.")
    participant = serializers.ListField(child=serializers.CharField(), required=False, help_text="Children's codes.")
    cohort = Choice(Cohort.choices, required=False)
    block = serializers.IntegerField(required=False, help_text="A block's number. Controls have none, and stay in.")
    timepoint = Choice(Timepoint.choices, required=False)
    condition = Choice(Condition.choices, required=False)
    test = Choice(TestType.choices, required=False)
    parameter = _Keys(child=ParameterKey(), required=False, help_text="Only these parameters.")
    curve = _Keys(child=Choice(list(CURVES)), required=False, help_text="Only these curves.")
    review = Choice(Review.choices, required=False, help_text="Only recordings in this state.")
    include_rejected = Flag(help_text="Also rejected recordings and excluded walks.")
    include_uncounted = Flag(help_text="Also repeats that do not stand for their visit.")
    deidentify = Flag(help_text="Leaves out dates, as for a statistician.")

    def query(self) -> Query:
        access: Access = self.context["access"]
        return Query(access, **self.validated_data)


class Exports(StudyView):
    reading = Permission.DATA_EXPORT

    @extend_schema(
        operation_id="export_table",
        parameters=[
            OpenApiParameter("table", str, "path", enum=list(TABLES)),
            OpenApiParameter("extension", str, "path", enum=list(FORMATS)),
            ExportQuery,
        ],
        responses=file_of(*(each.media_type for each in FORMATS.values()))
        | {(200, "application/json"): {"type": "array", "items": {"type": "object"}}},
    )
    def table(self, request: Request, table: str, extension: str, **route: Any) -> HttpResponseBase:
        """One consistent view of a table; `dictionary` explains every column. 409 if it is too long for Excel."""
        return table_download(self.asked(ExportQuery).query(), table, extension)

    @extend_schema(operation_id="export_bids", parameters=[ExportQuery], responses=file_of("application/zip"))
    def bids(self, request: Request, **route: Any) -> HttpResponseBase:
        """The raw signals as a de-identified BIDS motion dataset. For the PI."""
        return bids_download(self.asked(ExportQuery).query())


class SnapshotSerializer(RowSerializer):
    download = serializers.SerializerMethodField(help_text="The address of its zip.")

    class Meta:
        model = Snapshot
        fields = ("id", "name", "created_at", "size", "sha256", "erasures", "download")
        read_only_fields = ("created_at", "size", "sha256", "erasures")
        extra_kwargs = {"erasures": {"help_text": "How many children were erased from it since it was frozen."}}

    def get_download(self, snapshot: Snapshot) -> str:
        path = reverse("api:snapshots-download", args=[self.context["access"].study.slug, snapshot.pk])
        return str(self.context["request"].build_absolute_uri(path))


class Snapshots(ListModelMixin, RetrieveModelMixin, StudyView):
    """The de-identified tables, frozen by the PI under a name. Only an erasure changes one."""

    queryset = Snapshot.objects.none()
    serializer_class = SnapshotSerializer
    reading = Permission.DATA_EXPORT
    changing = Permission.STUDY_MANAGE

    def get_queryset(self) -> QuerySet[Snapshot]:
        return self.access.study.snapshots.defer("children")

    def create(self, request: Request, **route: Any) -> Response:
        return self.shown(snapshot_create(by=self.access, **self.given()), 201)

    @extend_schema(responses=file_of("application/zip"))
    @action(["GET"], detail=True)
    def download(self, request: Request, **route: Any) -> HttpResponseBase:
        """All tables, a Frictionless `datapackage.json`, checksums, settings and a methods paragraph."""
        return snapshot_download(by=self.access, snapshot=self.get_object())
