from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from frontend.errors import refusal
from studies.errors import Conflict


class ConflictMiddleware(MiddlewareMixin):
    """Shows a service's refusal, such as a locked study, where no form has caught it."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Conflict):
            return None
        return refusal(request, status=409, title=_("Nothing was changed"), message=str(exception))
