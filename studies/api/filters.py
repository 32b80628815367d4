"""What lists can be narrowed by. None of it identifies a child, so a statistician may use all of it."""

from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers

from studies.api.base import Filters
from studies.api.fields import Choice, Flag, ParameterKey
from studies.models import Cohort, Origin, Quality, Timepoint
from studies.models.participant import Gmfcs, Sex
from studies.models.recording import Review, Status, TestType
from studies.models.session import Condition


def _code(path: str) -> serializers.CharField:
    return serializers.CharField(required=False, source=f"{path}code.iexact", help_text="A child's code.")


def _choice(choices: Any, path: str) -> Choice:
    return Choice(choices.choices, required=False, source=f"{path}.exact")


def _id(path: str) -> serializers.IntegerField:
    return serializers.IntegerField(required=False, source=f"{path}.pk", help_text="Its id.")


def _of_visit(path: str) -> dict[str, Any]:
    return {
        "participant": _code(f"{path}participant."),
        "cohort": _choice(Cohort, f"{path}participant.cohort"),
        "timepoint": _choice(Timepoint, f"{path}timepoint"),
        "condition": _choice(Condition, f"{path}condition"),
        "block": _id(f"{path}block"),
    }


def _of_recording(path: str) -> dict[str, Any]:
    return _of_visit(f"{path}session.") | {
        "session": _id(f"{path}session"),
        "test": _choice(TestType, f"{path}test"),
        "review": _choice(Review, f"{path}review"),
    }


class ParticipantFilters(Filters):
    participant = _code("")
    code = _code("")
    cohort = _choice(Cohort, "cohort")
    sex = _choice(Sex, "sex")
    gmfcs = _choice(Gmfcs, "gmfcs")


class MatchFilters(Filters):
    participant = serializers.CharField(required=False, help_text="The code of either child.")

    def apply(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        code = self.validated_data.get("participant")
        return rows.filter(Q(case__code__iexact=code) | Q(control__code__iexact=code)) if code else rows


class BlockFilters(Filters):
    participant = _code("participant.")


class SessionFilters(Filters):
    def get_fields(self) -> dict[str, Any]:
        return _of_visit("")


class RecordingFilters(Filters):
    status = _choice(Status, "status")
    quality = _choice(Quality, "current.quality")
    counts = Flag(help_text="Whether its values stand for the visit.")
    parameter = ParameterKey(required=False, source="current.parameters.has_key", help_text="Those with this value.")

    def get_fields(self) -> dict[str, Any]:
        return _of_recording("") | super().get_fields()


class AnalysisFilters(Filters):
    recording = _id("recording")
    origin = _choice(Origin, "origin")
    quality = _choice(Quality, "quality")
    current = Flag(source="is_current", help_text="Whether it is its recording's current analysis.")
    parameter = ParameterKey(required=False, source="parameters.has_key", help_text="Those with this value.")

    def get_fields(self) -> dict[str, Any]:
        return _of_recording("recording.") | super().get_fields()
