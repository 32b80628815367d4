"""A recording as the API shows it, and what its routes take."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from processing._sites import SIDES
from studies.access import Permission
from studies.api.analyses import FindingSerializer, Sentence, values
from studies.api.base import Input, ReasonSerializer, RowSerializer
from studies.api.fields import Child, Choice, Number, Row, reason
from studies.models import Correction, Origin, Quality, Recording, RecordingFile, Timepoint
from studies.models.recording import CorrectionKind, Review, Status, TestType
from studies.models.session import Condition

MEASURES = ("height_m", "mass_kg", "sensor_height_m")


class FileSerializer(RowSerializer):
    class Meta:
        model = RecordingFile
        fields = read_only_fields = ("id", "name", "size", "sha256")


class QuestionSerializer(Input):
    kind = serializers.ChoiceField(["rate_hz", "placement", "columns"], help_text="The field of the answer.")
    subject = serializers.CharField(help_text="The key within that field; a rate needs none.")
    text = Sentence()
    suggestion = serializers.JSONField(allow_null=True)
    choices = serializers.SerializerMethodField(help_text="What each possible answer means.")

    def get_choices(self, question: dict[str, Any]) -> dict[str, str]:
        return {value: Sentence().to_representation(label) for value, label in question["choices"]}


class CorrectionSerializer(RowSerializer):
    change = serializers.DictField(read_only=True)

    class Meta:
        model = Correction
        fields = read_only_fields = ("id", "kind", "change", "reason", "undone", "created_at")


class RecordingSerializer(RowSerializer):
    """While a new analysis is under way, the old one's results are not given."""

    identifying = ("files", "corrections")

    participant = serializers.CharField(read_only=True, source="session.participant.code")
    cohort = serializers.CharField(read_only=True, source="session.participant.cohort")
    timepoint = serializers.CharField(read_only=True, source="session.timepoint")
    message = serializers.SerializerMethodField(help_text="Why it failed or waits. Empty for a statistician.")
    questions = serializers.SerializerMethodField(help_text="What `answer/` must say, if it needs input.")
    analysis = serializers.IntegerField(read_only=True, allow_null=True, source="result.pk")
    origin = Choice(Origin.choices, read_only=True, allow_null=True, source="result.origin")
    simulated = serializers.SerializerMethodField()
    method_version = serializers.CharField(read_only=True, allow_null=True, source="result.method_version")
    quality = Choice(Quality.choices, read_only=True, allow_null=True, source="result.quality")
    findings = FindingSerializer(many=True, read_only=True, source="result.findings", default=list)
    parameters = values(source="result.parameters", default=dict)
    files = FileSerializer(many=True, read_only=True)
    corrections = CorrectionSerializer(many=True, read_only=True)

    class Meta:
        model = Recording
        fields = read_only_fields = (
            *("id", "status", "message", "questions", "session", "participant", "cohort", "timepoint", "test"),
            *("review", "review_reason", "counts", "analysis", "origin", "simulated", "method_version", "quality"),
            *("findings", "parameters", "sha256", "files", "corrections", "created_at"),
        )

    def to_representation(self, instance: Any) -> dict[str, Any]:
        instance.result = instance.current if instance.status == Status.DONE else None
        return super().to_representation(instance)

    def get_message(self, recording: Recording) -> str:
        return recording.message if self.context["access"].can(Permission.IDENTITY_VIEW) else ""

    @extend_schema_field(QuestionSerializer(many=True))
    def get_questions(self, recording: Recording) -> Any:
        return QuestionSerializer(recording.questions.get("questions", []), many=True).data

    def get_simulated(self, recording: Recording) -> bool:
        return recording.current.is_simulated if recording.current else self.context["access"].study.is_simulated


class UploadSerializer(Input):
    """Give `session`, or else `participant`, `timepoint` and `date`."""

    file = serializers.ListField(
        child=serializers.FileField(allow_empty_file=True), min_length=1, help_text="Several files are one recording."
    )
    session = Row("sessions", required=False)
    participant = Child(required=False)
    timepoint = Choice(Timepoint.choices, required=False)
    date = serializers.DateField(required=False)
    condition = Choice(Condition.choices, required=False)
    test = Choice(TestType.choices, required=False)
    height_m = Number(required=False, help_text="With `participant`: fills what the visit lacks.")
    mass_kg = Number(required=False, help_text="Likewise.")
    sensor_height_m = Number(required=False, help_text="Likewise.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if session := attrs.get("session"):
            stated = [name for name in ("participant", "timepoint", "condition", *MEASURES) if name in attrs]
            faulty = [name for name in stated if attrs[name] != getattr(session, name)]
            message = _("This differs from the visit that “session” names. Leave it out, or edit the visit first.")
        else:
            faulty = [name for name in ("participant", "timepoint", "date") if name not in attrs]
            message = _("This is needed unless you give “session”.")
        if faulty:
            raise serializers.ValidationError(dict.fromkeys(faulty, message))
        return attrs


class AnswerSerializer(Input):
    rate_hz = Number(required=False)
    placement = serializers.DictField(child=serializers.CharField(), required=False, help_text="Sites by subject.")
    columns = serializers.DictField(child=serializers.CharField(), required=False, help_text="Choices by subject.")


class ReviewSerializer(ReasonSerializer):
    review = Choice(Review.choices)


class MoveSerializer(Input):
    session = Row("sessions")
    reason = reason(required=True)


class NewCorrectionSerializer(Input):
    """Times are seconds from the first sample."""

    kind = Choice(CorrectionKind.choices)
    t = Number(required=False, help_text="A moment in the walk, stride or turn, or the contact's time.")
    start = Number(required=False, help_text="A moved contact's new time, or where an added or moved turn starts.")
    end = Number(required=False, help_text="Where that turn ends.")
    side = Choice(SIDES, required=False, help_text="Of an added contact or an excluded stride.")
    placement = serializers.DictField(child=serializers.CharField(), required=False, help_text="Sites by label.")
    reason = reason(required=True)
