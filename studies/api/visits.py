"""Therapy blocks and visits."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin, RetrieveModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from processing._catalogue.lab import STANDING_ANGLES
from studies.api.base import EditableSerializer, ReasonSerializer, StudyView
from studies.api.fields import Child, Number, Row
from studies.api.filters import BlockFilters, SessionFilters
from studies.models import Session, TherapyBlock
from studies.services.participants import block_create, block_delete, block_update
from studies.services.sessions import session_create, session_delete, session_update


class TherapyBlockSerializer(EditableSerializer):
    """A course of treatment."""

    participant = Child()

    class Meta:
        model = TherapyBlock
        fields = (
            *("id", "participant", "number", "therapy", "start_date", "end_date"),
            *("treatments_planned", "treatments_given", "notes", "version", "reason"),
        )


class TherapyBlocks(ListModelMixin, RetrieveModelMixin, StudyView):
    """Courses of treatment of children with CP. `number` counts a child's blocks from 1."""

    queryset = TherapyBlock.objects.none()
    serializer_class = TherapyBlockSerializer
    filters = BlockFilters

    def get_queryset(self) -> QuerySet[TherapyBlock]:
        return self.access.blocks().select_related("participant")

    def create(self, request: Request, **route: Any) -> Response:
        return self.shown(block_create(by=self.access, **self.given()), 201)

    def partial_update(self, request: Request, **route: Any) -> Response:
        return self.shown(block_update(by=self.access, block=self.get_object(), **self.given(partial=True)))

    def destroy(self, request: Request, **route: Any) -> Response:
        block_delete(by=self.access, block=self.get_object(), **self.given(ReasonSerializer))
        return Response(status=204)


class SessionSerializer(EditableSerializer):
    """A visit."""

    participant = Child()
    cohort = serializers.CharField(read_only=True, source="participant.cohort")
    block = Row("blocks", required=False, allow_null=True, help_text="A block's id; the child's latest unless given.")
    block_number = serializers.IntegerField(read_only=True, allow_null=True, source="block.number")
    day = serializers.IntegerField(read_only=True, allow_null=True, help_text="Days since the child's first visit.")
    age_years = serializers.FloatField(read_only=True, allow_null=True)
    scores = serializers.DictField(child=Number(), required=False, help_text="By the names that the study lists.")
    standing_angles_deg = serializers.DictField(
        child=Number(min_value=-90, max_value=120), required=False, help_text=f"Of: {', '.join(STANDING_ANGLES)}."
    )
    recordings: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True)
    imported = serializers.BooleanField(read_only=True, source="is_imported")
    simulated = serializers.BooleanField(read_only=True, source="study.is_simulated")

    class Meta:
        model = Session
        fields = (
            *("id", "participant", "cohort", "block", "block_number", "timepoint", "date", "day", "age_years"),
            *("condition", "height_m", "mass_kg", "sensor_height_m", "six_minute_distance_m", "scores"),
            *("standing_angles_deg", "notes", "recordings", "imported", "simulated", "version", "reason"),
        )
        extra_kwargs = {"date": {"required": True}}

    def validate_standing_angles_deg(self, angles: dict[str, float]) -> dict[str, float]:
        if not angles.keys() <= STANDING_ANGLES.keys():
            raise serializers.ValidationError(
                _("Choose one of: %(choices)s.") % {"choices": ", ".join(STANDING_ANGLES)}
            )
        return angles


class Sessions(ListModelMixin, RetrieveModelMixin, StudyView):
    """Visits. Their measured values are with their recordings."""

    queryset = Session.objects.none()
    serializer_class = SessionSerializer
    filters = SessionFilters

    def get_queryset(self) -> QuerySet[Session]:
        return self.access.sessions().select_related("participant", "block", "study").prefetch_related("recordings")

    def create(self, request: Request, **route: Any) -> Response:
        return self.shown(session_create(by=self.access, **self.given()), 201)

    def partial_update(self, request: Request, **route: Any) -> Response:
        """Another height or mass analyses the visit's recordings again."""
        return self.shown(session_update(by=self.access, session=self.get_object(), **self.given(partial=True)))

    def destroy(self, request: Request, **route: Any) -> Response:
        session_delete(by=self.access, session=self.get_object(), **self.given(ReasonSerializer))
        return Response(status=204)
