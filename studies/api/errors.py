"""The one shape of every refusal: `detail` for people, `code` for programs, and `fields` if the input is at fault."""

from collections.abc import Iterator
from typing import Any

from django.core import exceptions as django
from django.http import Http404, UnreadablePostError
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers
from rest_framework.response import Response

from studies.access import SecondFactorRequired
from studies.errors import Conflict, DuplicateRecording
from studies.exports.slots import Busy

_GENERAL = ("non_field_errors", django.NON_FIELD_ERRORS)


class ErrorSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField(help_text="What went wrong, in a sentence.")
    code = serializers.CharField(help_text="Such as `invalid`, `not_found`, `study_locked` or `duplicate_recording`.")
    recording = serializers.IntegerField(required=False, help_text="The recording that already has these bytes.")

    def get_fields(self) -> dict[str, Any]:
        by_name = serializers.DictField(child=serializers.ListField(child=serializers.CharField()), required=False)
        return super().get_fields() | {"fields": by_name}


def not_found() -> dict[str, str]:
    detail = _("There is no such address or record in your studies. /api/v1/docs/ lists the routes.")
    return {"detail": detail, "code": "not_found"}


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """What is not a refusal rises, to be logged and, if it is an outage, answered as one."""
    match error:
        case django.ValidationError() | exceptions.ValidationError():
            return Response(_invalid(serializers.as_serializer_error(error)), 400)
        case django.SuspiciousOperation() | django.BadRequest() | UnreadablePostError():
            detail = _("The request is incomplete or too large, or has too many parts.")
            return Response({"detail": detail, "code": "parse_error"}, 400)
        case django.PermissionDenied():
            code = "second_factor_required" if isinstance(error, SecondFactorRequired) else "permission_denied"
            return Response({"detail": str(error), "code": code}, 403)
        case Http404():
            return Response(not_found(), 404)
        case Busy():
            return Response({"detail": str(error), "code": error.code}, 429, headers={"Retry-After": "10"})
        case Conflict():
            known = {"recording": error.recording_pk} if isinstance(error, DuplicateRecording) else {}
            return Response({"detail": str(error), "code": error.code, **known}, 409)
        case exceptions.APIException():
            headers = {"WWW-Authenticate": "Token"} if error.status_code == 401 else {}
            if wait := getattr(error, "wait", None):
                headers["Retry-After"] = str(wait)
            return Response({"detail": error.detail, "code": error.get_codes()}, error.status_code, headers=headers)
    return None


def _invalid(errors: dict[str, Any]) -> dict[str, Any]:
    fields = {name: list(_sentences(found)) for name, found in errors.items()}
    general = [sentence for name in _GENERAL for sentence in fields.pop(name, ())]
    named = [f"{name}: {sentence}" for name, sentences in fields.items() for sentence in sentences]
    return {"detail": " ".join(general + named), "code": "invalid", "fields": fields}


def _sentences(errors: Any) -> Iterator[str]:
    if isinstance(errors, str):
        yield errors
    else:
        for inner in errors.values() if isinstance(errors, dict) else errors:
            yield from _sentences(inner)
