"""What drf-spectacular cannot tell by itself: the token, the refusals, the filters and what is withheld."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import get_lib_doc_excludes
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import Direction

from studies.api.pagination import PageQuery

_REFUSALS = {
    "400": "The input is at fault. `fields` says where.",
    "401": "The token is missing, wrong, expired or revoked.",
    "403": "The caller's role or token does not allow this.",
    "404": "There is no such thing in the caller's studies.",
    "409": "The state of the study forbids it.",
    "429": "Too many requests. `Retry-After` says how many seconds to wait.",
    "503": "The database or the file store is away.",
}
_BODY_REFUSALS = {
    "413": "The upload is too large.",
    "415": "The body is of a type that is not listed.",
    "507": "The server's disk is full.",
}


def file_of(*media_types: str) -> dict[Any, Any]:
    return {(200, media_type): OpenApiTypes.BINARY for media_type in media_types}


def undescribed() -> list[type]:
    """Their docstrings are for us, and describe no route or resource."""
    from studies.api import base  # DRF loads this module while it is itself being imported

    return [*get_lib_doc_excludes(), base.RowSerializer, base.EditableSerializer, base.StudyView]


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        filters = getattr(self.view, "filters", None)
        return [*([filters] if filters else []), PageQuery] if getattr(self.view, "action", "") == "list" else []

    def _get_response_bodies(self, direction: Direction = "response") -> Any:
        from studies.api.errors import ErrorSerializer

        content = {"application/json": {"schema": self.resolve_serializer(ErrorSerializer(), direction).ref}}
        refusals = _REFUSALS if self.method == "GET" else _REFUSALS | _BODY_REFUSALS
        described = {status: {"description": text, "content": content} for status, text in sorted(refusals.items())}
        return super()._get_response_bodies(direction) | described

    def _map_basic_serializer(self, serializer: Any, direction: Direction) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)
        if direction == "response" and hasattr(serializer, "withheld"):
            for name in serializer.withheld() & schema["properties"].keys():
                field = schema["properties"][name]
                field["description"] = f"{field.get('description', '')} Absent for a statistician.".strip()
            schema["required"] = [name for name in schema["required"] if name not in serializer.withheld()]
        return schema


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "studies.api.authentication.TokenAuthentication"
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        description = "The word `Token`, a space and your personal token."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": description}
