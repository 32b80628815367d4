"""Analyses: every run of the engine, and every set of imported values."""

from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin, RetrieveModelMixin

from studies.access import Permission
from studies.api.base import Input, RowSerializer, StudyView
from studies.api.filters import AnalysisFilters
from studies.models import Analysis, Recording, Stride, Walk
from studies.text import localize


@extend_schema_field(str)
class Sentence(serializers.ReadOnlyField):
    """The engine's `Text`, in the caller's language."""

    def to_representation(self, value: Any) -> str:
        return localize(value)


def values(**options: Any) -> serializers.DictField:
    help_text = "By parameter key. What could not be measured is absent."
    return serializers.DictField(child=serializers.FloatField(), read_only=True, help_text=help_text, **options)


class FindingSerializer(Input):
    code = serializers.CharField()
    severity = serializers.ChoiceField(["info", "warning", "error"])
    site = serializers.CharField(allow_null=True)
    message = Sentence(source="text", help_text="Empty for a statistician, as it can quote the file.")

    def to_representation(self, instance: Any) -> dict[str, Any]:
        shown = super().to_representation(instance)
        return shown if self.context["access"].can(Permission.IDENTITY_VIEW) else shown | {"message": ""}


class WalkSerializer(RowSerializer):
    parameters = values()

    class Meta:
        model = Walk
        fields = read_only_fields = ("number", "start_s", "end_s", "excluded", "parameters")


class StrideSerializer(RowSerializer):
    parameters = values()

    class Meta:
        model = Stride
        fields = read_only_fields = ("number", "walk", "start_s", "end_s", "side", "steady", "parameters")


class AnalysisSummarySerializer(RowSerializer):
    participant = serializers.CharField(read_only=True, source="recording.session.participant.code")
    cohort = serializers.CharField(read_only=True, source="recording.session.participant.cohort")
    session = serializers.IntegerField(read_only=True, source="recording.session_id")
    timepoint = serializers.CharField(read_only=True, source="recording.session.timepoint")
    current = serializers.BooleanField(read_only=True, source="is_current")
    simulated = serializers.BooleanField(read_only=True, source="is_simulated")
    settings = serializers.DictField(read_only=True)
    sources = serializers.DictField(child=serializers.CharField(), read_only=True)
    parameters = values()

    class Meta:
        model = Analysis
        fields: tuple[str, ...] = (
            *("id", "recording", "session", "participant", "cohort", "timepoint", "current", "origin", "simulated"),
            *("method_version", "settings", "sources", "quality", "input_sha256", "parameters", "created_at"),
        )


class AnalysisSerializer(AnalysisSummarySerializer):
    findings = FindingSerializer(many=True, read_only=True)
    missing = serializers.DictField(child=Sentence(), read_only=True, help_text="Why a parameter has no value.")
    events = serializers.DictField(read_only=True, help_text="Contacts and turns, in seconds from the first sample.")
    curves = serializers.DictField(read_only=True, help_text="By curve key: `mean` and `sd` at 101 points, `count`.")
    inputs = serializers.DictField(read_only=True, help_text="The child's size, the protocol and the corrections.")
    file_facts = serializers.DictField(read_only=True, help_text="The file's format, rate, start and sensors.")
    walks = WalkSerializer(many=True, read_only=True)
    strides = StrideSerializer(many=True, read_only=True)

    class Meta(AnalysisSummarySerializer.Meta):
        fields = (
            *AnalysisSummarySerializer.Meta.fields,
            *("findings", "missing", "events", "curves", "inputs", "file_facts", "walks", "strides"),
        )

    @classmethod
    def withheld(cls) -> set[str]:
        return super().withheld() - {"findings"}  # their codes say nothing about who a child is


class Analyses(ListModelMixin, RetrieveModelMixin, StudyView):
    """They never change: reprocessing adds one. Only a single analysis comes with its events, strides and curves."""

    queryset = Analysis.objects.none()
    filters = AnalysisFilters

    def get_serializer_class(self) -> type[AnalysisSummarySerializer]:
        return AnalysisSummarySerializer if self.action == "list" else AnalysisSerializer

    def get_queryset(self) -> QuerySet[Analysis]:
        analyses = self.access.analyses().select_related("recording__session__participant")
        analyses = analyses.annotate(is_current=Exists(Recording.objects.filter(current=OuterRef("pk"))))
        if self.action == "list":
            return analyses.defer("events", "curves", "missing", "findings", "inputs", "file_facts")
        walks, strides = Walk.objects.order_by("number"), Stride.objects.order_by("number")
        return analyses.prefetch_related(Prefetch("walks", walks), Prefetch("strides", strides))
