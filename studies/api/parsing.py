"""Reading requests."""

import json
from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from studies.text import storable

_LARGEST_JSON_BYTES = 2**20


class JSONParser(BaseParser):
    """Lets through nothing that PostgreSQL could not hold."""

    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = stream.read(_LARGEST_JSON_BYTES + 1)
        if len(body) > _LARGEST_JSON_BYTES:
            raise ParseError(_("A JSON body can be 1 MB at most. Send files as multipart/form-data."))
        try:
            data = json.loads(body)
            is_storable = json.dumps(storable(data), allow_nan=False) == json.dumps(data)
        except (ValueError, RecursionError) as error:
            raise ParseError(_("The body is not valid JSON: %(reason)s") % {"reason": error}) from error
        if not is_storable:
            raise ParseError(_("The body holds a NUL or a character that is not Unicode."))
        if not isinstance(data, dict):
            raise ParseError(_("The body must be a JSON object."))
        return data


class AnyAccept(DefaultContentNegotiation):
    """Each address has one format, so there is nothing to refuse a client for."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
