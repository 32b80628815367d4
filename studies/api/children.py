"""Children and their matches."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, QuerySet
from django.db.models.functions import Coalesce
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.mixins import ListModelMixin, RetrieveModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from studies.access import Permission
from studies.api.base import EditableSerializer, Input, ReasonSerializer, RowSerializer, StudyView
from studies.api.fields import Child, Choice, Month, is_id, reason
from studies.api.filters import MatchFilters, ParticipantFilters
from studies.models import Match, Participant, Session
from studies.services.consent import participant_reinstate, participant_withdraw
from studies.services.erasure import Ground, participant_erase
from studies.services.participants import match_create, match_delete, participant_enrol, participant_update
from studies.text import storable


class ParticipantSerializer(EditableSerializer):
    """A child. Uploads need `consent_date`."""

    birth_month = Month(required=False, allow_null=True)
    has_consent = serializers.BooleanField(read_only=True, help_text="Whether recordings can be uploaded.")
    matched_to = serializers.CharField(read_only=True, allow_null=True, help_text="The matched child's code.")
    imported = serializers.BooleanField(read_only=True, help_text="Whether any of their visits was imported.")
    simulated = serializers.BooleanField(read_only=True, source="study.is_simulated")

    class Meta:
        model = Participant
        fields = (
            *("id", "code", "cohort", "sex", "birth_month", "gmfcs", "subtype", "affected_side", "matched_to"),
            *("consent_date", "consent_version", "assent_date", "assent_version", "has_consent", "withdrawn_on"),
            *("notes", "imported", "simulated", "version", "reason"),
        )
        read_only_fields = ("withdrawn_on",)
        extra_kwargs = {
            "consent_date": {"help_text": "The day of the guardian's consent. Without it, uploads are refused."},
            "consent_version": {"help_text": "The version of the form that the guardian signed."},
            "assent_date": {"help_text": "The day of the child's own assent."},
        }


class WithdrawalSerializer(ReasonSerializer):
    on = serializers.DateField(required=False, help_text="Today unless given.")


class ErasureSerializer(Input):
    code = serializers.CharField(help_text="The child's code once more, as an erasure cannot be undone.")
    ground = Choice(Ground.choices, default=Ground.REQUESTED.value)


class ReinstatementSerializer(Input):
    reason = reason(required=True)


_BY_KEY = extend_schema(
    parameters=[OpenApiParameter("id", str, "path", description="The id, or a code with a letter.")]
)


@extend_schema_view(**dict.fromkeys(("retrieve", "partial_update", "withdraw", "reinstate", "erase"), _BY_KEY))
class Participants(ListModelMixin, RetrieveModelMixin, StudyView):
    """The study's children, each known by a code and never by name."""

    queryset = Participant.objects.none()
    serializer_class = ParticipantSerializer
    filters = ParticipantFilters
    lookup_value_converter = "str"

    def get_queryset(self) -> QuerySet[Participant]:
        matches = self.access.matches()
        control = matches.filter(case=OuterRef("pk")).values("control__code")
        case = matches.filter(control=OuterRef("pk")).values("case__code")
        imported = Exists(Session.objects.filter(participant=OuterRef("pk"), is_imported=True))
        children = self.access.participants().select_related("study")
        return children.annotate(matched_to=Coalesce(control, case), imported=imported)

    def get_object(self) -> Participant:
        key = storable(self.kwargs["pk"])
        return get_object_or_404(self.get_queryset(), **{"pk" if is_id(key) else "code__iexact": key})

    def create(self, request: Request, **route: Any) -> Response:
        """Enrols a child. Give `consent_date` too, or uploads are refused."""
        return self.shown(participant_enrol(by=self.access, **self.given()), 201)

    def partial_update(self, request: Request, **route: Any) -> Response:
        return self.shown(participant_update(by=self.access, participant=self.get_object(), **self.given(partial=True)))

    @extend_schema(request=WithdrawalSerializer)
    @action(["POST"], detail=True)
    def withdraw(self, request: Request, **route: Any) -> Response:
        """The child keeps their record, but leaves dashboards and new exports."""
        child = self.get_object()
        return self.shown(participant_withdraw(by=self.access, participant=child, **self.given(WithdrawalSerializer)))

    @extend_schema(request=ReinstatementSerializer)
    @action(["POST"], detail=True, changing=Permission.STUDY_MANAGE)
    def reinstate(self, request: Request, **route: Any) -> Response:
        """Undoes a withdrawal. For the PI."""
        child, given = self.get_object(), self.given(ReinstatementSerializer)
        return self.shown(participant_reinstate(by=self.access, participant=child, **given))

    @extend_schema(request=ErasureSerializer, responses={204: None})
    @action(["POST"], detail=True, changing=Permission.STUDY_MANAGE)
    def erase(self, request: Request, **route: Any) -> Response:
        """Deletes the child's rows, files and history, in snapshots too. For the PI."""
        child, given = self.get_object(), self.given(ErasureSerializer)
        if given["code"] != child.code:
            raise ValidationError({"code": _("This is not the child's code.")})
        participant_erase(by=self.access, participant=child, ground=given["ground"])
        return Response(status=204)


class MatchSerializer(RowSerializer):
    """A child with CP and their control."""

    case = Child(help_text="The code of the child with CP.")
    control = Child(help_text="The code of the typically developing child.")

    class Meta:
        model = Match
        fields = ("id", "case", "control")


class Matches(ListModelMixin, RetrieveModelMixin, StudyView):
    """A child with CP and their control. Its id is the `pair` of exports."""

    queryset = Match.objects.none()
    serializer_class = MatchSerializer
    filters = MatchFilters

    def get_queryset(self) -> QuerySet[Match]:
        return self.access.matches().select_related("case", "control")

    def create(self, request: Request, **route: Any) -> Response:
        return self.shown(match_create(by=self.access, **self.given()), 201)

    def destroy(self, request: Request, **route: Any) -> Response:
        match_delete(by=self.access, match=self.get_object(), **self.given(ReasonSerializer))
        return Response(status=204)
