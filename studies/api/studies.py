"""The caller's studies, and the parameter catalogue that all studies share."""

from typing import Any

from django.db.models import F, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from processing._catalogue import PARAMETERS
from studies.access import Access, Permission, memberships_of
from studies.api.analyses import Sentence
from studies.api.base import EditableSerializer, Input, StudyView, View
from studies.api.fields import Choice
from studies.models import Role, Study
from studies.services.studies import study_create, study_creator_required, study_update


class StudyNameSerializer(Input):
    """No more than this, since a study can require a second factor that the caller lacks."""

    slug = serializers.CharField()
    name = serializers.CharField()
    role = Choice(Role.choices)


class StudySerializer(EditableSerializer):
    slug = serializers.SlugField(max_length=50, help_text="Part of the study's address.")
    role = serializers.SerializerMethodField(help_text="The caller's.")
    simulated = serializers.BooleanField(required=False, source="is_simulated")
    analysis_settings = serializers.DictField(read_only=True, help_text="They change by reprocessing only.")

    class Meta:
        model = Study
        fields = (
            *("slug", "name", "role", "description", "credit", "simulated", "state", "require_mfa", "walkway_m"),
            *("passes", "rate_hz", "sites", "window_min_days", "window_max_days", "primary_outcomes", "score_names"),
            *("analysis_settings", "version", "reason"),
        )
        read_only_fields = ("state", "require_mfa")

    def get_role(self, study: Study) -> str:
        return str(self.context["access"].role)


def _shown(access: Access, study: Study, status: int = 200) -> Response:
    return Response(StudySerializer(study, context={"access": access}).data, status)


class Studies(ListModelMixin, View):
    """The studies that the caller is a member of."""

    queryset = Study.objects.none()
    serializer_class = StudyNameSerializer

    def get_queryset(self) -> QuerySet[Study]:
        studies = Study.objects.filter(memberships__in=memberships_of(self.request.user))
        return studies.annotate(role=F("memberships__role"))

    @extend_schema(request=StudySerializer, responses={201: StudySerializer})
    def create(self, request: Request) -> Response:
        """Its creator is its first PI."""
        user: Any = request.user
        study_creator_required(user)
        access = study_create(by=user, **self.given(StudySerializer))
        return _shown(access, access.study, 201)


class OneStudy(StudyView):
    """A study's protocol and settings. The PI can change them."""

    serializer_class = StudySerializer
    changing = Permission.STUDY_MANAGE

    def retrieve(self, request: Request, **route: Any) -> Response:
        return _shown(self.access, self.access.study)

    def partial_update(self, request: Request, **route: Any) -> Response:
        changes = self.given(partial=True)
        if changes.pop("slug", route["slug"]) != route["slug"]:
            raise serializers.ValidationError({"slug": _("A study keeps its short name, as scripts rely on it.")})
        return _shown(self.access, study_update(by=self.access, **changes))


class ParameterSerializer(Input):
    key = serializers.CharField()
    unit = serializers.CharField()
    group = serializers.CharField(source="group.key")
    axis = serializers.CharField(allow_null=True)
    level = serializers.CharField(help_text="The finest level at which it exists: stride, walk or recording.")
    sensors = serializers.ListField(child=serializers.CharField())
    meaning = Sentence()
    exploratory = serializers.BooleanField()
    estimated = serializers.BooleanField()

    def get_fields(self) -> dict[str, Any]:
        """A serializer has attributes of its own by these names."""
        return super().get_fields() | {"label": Sentence(), "source": serializers.CharField()}


class CatalogueSerializer(Input):
    results = ParameterSerializer(many=True)
    next = serializers.CharField(allow_null=True, help_text="Always null: there is one page.")


class Catalogue(View):
    serializer_class = CatalogueSerializer

    @extend_schema(operation_id="parameters_list")
    def parameters(self, request: Request) -> Response:
        """Every parameter that Midline can measure."""
        return Response(CatalogueSerializer({"results": PARAMETERS.values(), "next": None}).data)
