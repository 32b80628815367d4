"""What all views share: the access check, and a form that calls a service."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import ValidationError
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from frontend.forms import EditForm, ReasonForm
from studies.access import Access, Permission, access_get
from studies.errors import Conflict, EditedMeanwhile

View = Callable[..., HttpResponseBase]

GET = ("GET", "HEAD")
POST = ("POST",)
FORM = (*GET, *POST)


def study_view(permission: Permission, methods: Iterable[str] = GET) -> Callable[[View], View]:
    """Turns the route's `slug` into the view's `access`. To an outsider the study does not exist."""

    def decorate(view: View) -> View:
        checked = require_http_methods(list(methods))(view)

        @never_cache
        @login_required
        @wraps(view)
        def wrapper(request: HttpRequest, slug: str, **kwargs: Any) -> HttpResponseBase:
            access = access_get(user=request.user, slug=slug)
            request.access = access  # type: ignore[attr-defined]
            access.require(permission)
            return checked(request, access, **kwargs)

        return wrapper

    return decorate


def study_url(access: Access, route: str, *args: object) -> str:
    return reverse(route, args=[access.study.slug, *args])


def posted(request: HttpRequest) -> Any:
    """The data to bind a form to: None unless the request is a POST, even an empty one."""
    return request.POST if request.method == "POST" else None


def submitted(form: BaseForm, action: Callable[[dict[str, Any]], Any]) -> Any:
    """Hands a valid form's data to `action` and returns its result. A refusal goes on the form, and gives None."""
    if not form.is_valid():
        return None
    try:
        return action(dict(form.cleaned_data))
    except ValidationError as error:
        for name, errors in error.update_error_dict({}).items():
            form.add_error(name if name in form.fields else None, ValidationError(errors))
    except Conflict as error:
        form.add_error(None, str(error))
        if isinstance(error, EditedMeanwhile) and isinstance(form, EditForm):
            form.catch_up()
    return None


def form_page(
    request: HttpRequest,
    form: BaseForm,
    action: Callable[[dict[str, Any]], str],
    *,
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponseBase:
    """A page that is one form. `action` calls a service and returns where to go next.

    The default template takes `title`, `submit` and `back`, and optionally `intro` and `danger`.
    """
    if next_url := submitted(form, action):
        return redirect(next_url)
    return render(request, template, {"form": form, **context})


def removal_page(request: HttpRequest, what: object, remove: Callable[[str], None], *, back: str) -> HttpResponseBase:
    """Asks for a reason, and hands it to `remove`."""

    def action(data: dict[str, Any]) -> str:
        remove(data["reason"])
        messages.success(request, _("It has been removed."))
        return back

    title = _("Remove %(name)s?") % {"name": what}
    return form_page(
        request, ReasonForm(posted(request)), action, title=title, submit=_("Remove"), back=back, danger=True
    )


def page_of(request: HttpRequest, rows: QuerySet[Any] | list[Any], size: int = 50) -> "Page[Any]":
    return Paginator(rows, size).get_page(request.GET.get("page"))
