"""Uploading a recording, following it, and reviewing it."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.mixins import ListModelMixin, RetrieveModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from studies.access import Permission
from studies.api import recording_serializers as shapes
from studies.api.base import ReasonSerializer, StudyView
from studies.api.filters import RecordingFilters
from studies.api.schema import file_of
from studies.exports.downloads import raw_file_download
from studies.models import Recording
from studies.models.recording import CorrectionKind
from studies.services.analyses import recording_reprocess
from studies.services.answers import recording_answer, recording_answers_forget
from studies.services.recordings import recording_move, recording_upload, recording_upload_for_child
from studies.services.review import correction_add, correction_undo, recording_choose, recording_review

_QUEUED = {202: shapes.RecordingSerializer}


class Recordings(ListModelMixin, RetrieveModelMixin, StudyView):
    """One test of one visit. After a 202, ask again until `status` is neither `queued` nor `processing`."""

    queryset = Recording.objects.none()
    serializer_class = shapes.RecordingSerializer
    filters = RecordingFilters

    def get_queryset(self) -> QuerySet[Recording]:
        recordings = self.access.recordings().select_related("session__participant", "current")
        bulky = ("current__curves", "current__events", "current__missing")
        return recordings.defer(*bulky).prefetch_related("files", "corrections")

    @extend_schema(request={"multipart/form-data": shapes.UploadSerializer}, responses=_QUEUED)
    def create(self, request: Request, **route: Any) -> Response:
        """Uploads to `session`, or finds or makes the visit in the child's latest block. 409 for known bytes."""
        given = self.given(shapes.UploadSerializer)
        upload = {"by": self.access, "files": given.pop("file")}
        if "test" in given:
            upload["test"] = given.pop("test")
        if "session" in given:
            return self.shown(recording_upload(session=given["session"], stated_date=given.get("date"), **upload), 202)
        measures = {name: given.pop(name) for name in shapes.MEASURES if name in given}
        return self.shown(recording_upload_for_child(measures=measures, **given, **upload), 202)

    @extend_schema(request=shapes.AnswerSerializer, responses=_QUEUED)
    @action(["POST"], detail=True)
    def answer(self, request: Request, **route: Any) -> Response:
        """Answers its `questions`. The study remembers the answers for the next file."""
        recording, answers = self.get_object(), self.given(shapes.AnswerSerializer)
        return self.shown(recording_answer(by=self.access, recording=recording, answers=answers), 202)

    @extend_schema(request=None, responses=_QUEUED)
    @action(["POST"], detail=True, url_path="ask-again")
    def ask_again(self, request: Request, **route: Any) -> Response:
        """Forgets the answers, for this recording and for the study's next file."""
        return self.shown(recording_answers_forget(by=self.access, recording=self.get_object()), 202)

    @extend_schema(request=shapes.ReviewSerializer)
    @action(["POST"], detail=True)
    def review(self, request: Request, **route: Any) -> Response:
        """Rejecting needs a reason, and so does accepting what the quality check says to repeat."""
        recording, given = self.get_object(), self.given(shapes.ReviewSerializer)
        return self.shown(recording_review(by=self.access, recording=recording, **given))

    @extend_schema(request=ReasonSerializer)
    @action(["POST"], detail=True)
    def choose(self, request: Request, **route: Any) -> Response:
        """Where a test was repeated, makes this the one that stands for the visit."""
        return self.shown(recording_choose(by=self.access, recording=self.get_object(), **self.given(ReasonSerializer)))

    @extend_schema(request=shapes.MoveSerializer, responses=_QUEUED)
    @action(["POST"], detail=True)
    def move(self, request: Request, **route: Any) -> Response:
        """Files it under another visit, and analyses it again."""
        recording, given = self.get_object(), self.given(shapes.MoveSerializer)
        return self.shown(recording_move(by=self.access, recording=recording, **given), 202)

    @extend_schema(request=ReasonSerializer, responses=_QUEUED)
    @action(["POST"], detail=True)
    def reprocess(self, request: Request, **route: Any) -> Response:
        """Analyses it again with the study's settings and today's method."""
        recording, given = self.get_object(), self.given(ReasonSerializer)
        return self.shown(recording_reprocess(by=self.access, recording=recording, **given), 202)

    @extend_schema(request=shapes.NewCorrectionSerializer, responses=_QUEUED)
    @action(["POST"], detail=True)
    def corrections(self, request: Request, **route: Any) -> Response:
        """Corrects a contact, a turn or the sensors' places, or excludes a walk or a stride."""
        recording, given = self.get_object(), self.given(shapes.NewCorrectionSerializer)
        change = given.get("placement", {}) if given["kind"] == CorrectionKind.PLACEMENT else given
        correction_add(by=self.access, recording=recording, kind=given["kind"], change=change, reason=given["reason"])
        return self.shown(recording, 202)

    @extend_schema(request=ReasonSerializer, responses=_QUEUED)
    @action(["POST"], detail=True, url_path="corrections/<int:correction>/undo")
    def undo(self, request: Request, correction: int, **route: Any) -> Response:
        """Takes a correction back."""
        recording = self.get_object()
        found = get_object_or_404(recording.corrections, pk=correction)
        correction_undo(by=self.access, correction=found, **self.given(ReasonSerializer))
        return self.shown(recording, 202)

    @extend_schema(responses=file_of("application/octet-stream"))
    @action(["GET"], detail=True, url_path="files/<int:file>", reading=Permission.IDENTITY_VIEW)
    def file(self, request: Request, file: int, **route: Any) -> HttpResponseBase:
        """The bytes as they were uploaded. Not for statisticians."""
        return raw_file_download(by=self.access, file=get_object_or_404(self.get_object().files, pk=file))
