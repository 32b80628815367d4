"""The pages for requests that cannot be served. Each names a next step."""

from django.http import HttpRequest, HttpResponse, HttpResponseServerError, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _


def refusal(request: HttpRequest, *, status: int, title: str, message: str) -> HttpResponse:
    """Scripts on our pages show the bare sentence where the user is looking."""
    if request.headers.get("HX-Request") or request.headers.get("X-Requested-With"):
        return HttpResponse(message, content_type="text/plain; charset=utf-8", status=status)
    return render(request, "error.html", {"title": title, "message": message}, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("Midline could not understand this request. Go back, reload the page and try again.")
    return refusal(request, status=400, title=_("That did not work"), message=message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = str(exception) or _("Your account does not allow this. Ask the study's PI if you need it.")
    return refusal(request, status=403, title=_("Not allowed"), message=message)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("This form has expired, so nothing was saved. Go back, reload the page and try again.")
    return refusal(request, status=403, title=_("That did not work"), message=message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("There is no such page, or it belongs to a study that you are not a member of.")
    return refusal(request, status=404, title=_("Not found"), message=message)


def server_error(request: HttpRequest) -> HttpResponse:
    """Rendered without the request, as the database may be what failed."""
    message = _("Midline ran into a fault. Try again in a moment, and tell your administrator if it happens again.")
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message, "code": "server_error"}, status=500)
    return HttpResponseServerError(
        render_to_string("error.html", {"title": _("Something went wrong"), "message": message})
    )
