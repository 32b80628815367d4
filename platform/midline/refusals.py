"""Clear answers when a request is too large, the disk is full, or the database or the file store is away."""

import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.signals import got_request_exception
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from studies.outages import is_disk_full, is_outage

LARGEST_REQUEST_MB = 1100
_FAILURE = "midline.failure"


def guard(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH", "")
        size = int(length) if length.isdecimal() and request.content_type == "multipart/form-data" else 0
        if size > LARGEST_REQUEST_MB * 2**20:
            return _refusal(request, 413)
        if size and not _has_room(size):
            return _refusal(request, 507)
        response = get_response(request)
        error = request.META.pop(_FAILURE, None)
        if error and is_outage(error):
            return _refusal(request, 507 if is_disk_full(error) else 503)
        return response

    return middleware


@receiver(got_request_exception)
def _note_failure(request: HttpRequest | None, **kwargs: Any) -> None:
    """`process_exception` would miss what other middleware raises, and the CSRF check is the first to read uploads."""
    if request is not None:
        request.META[_FAILURE] = sys.exception()


def _has_room(size: int) -> bool:
    """Uploads stop early, so that the database keeps room to work and the study stays readable."""
    folders = (settings.FILE_UPLOAD_TEMP_DIR, settings.MEDIA_ROOT)
    return all(shutil.disk_usage(folder).free > size + settings.DISK_RESERVE_MB * 2**20 for folder in folders)


def _refusal(request: HttpRequest, status: int) -> HttpResponse:
    """Made without the session or the user, which would need the database."""
    with suppress(OSError):  # a client that is still sending sees a broken connection instead of our answer
        for _megabyte in range(2 * LARGEST_REQUEST_MB):
            if not request.read(2**20):
                break
    with translation.override(translation.get_language_from_request(request)):
        code, message = _reason(status)
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": message, "code": code}, status=status)
        if request.headers.get("HX-Request") or request.headers.get("X-Requested-With"):
            return HttpResponse(message, content_type="text/plain; charset=utf-8", status=status)
        page = render_to_string("error.html", {"title": _("That did not work"), "message": message})
        return HttpResponse(page, status=status)


def _reason(status: int) -> tuple[str, str]:
    if status == 413:
        message = _("This upload is over the limit of 256 MB a file and 1 GB in all. Send fewer or smaller files.")
        return "too_large", message
    if status == 507:
        message = _(
            "The server's disk is full, so this was not saved. Keep your files, tell your Midline administrator, "
            "and try again when there is room."
        )
        return "disk_full", message
    message = _(
        "Midline cannot reach its database or its files just now. Try again in a minute, and tell your Midline "
        "administrator if it lasts."
    )
    return "unavailable", message
