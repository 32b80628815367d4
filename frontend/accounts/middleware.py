"""Ends idle sessions, and sends a user who lacks a required second factor to set one up."""

import time
from collections.abc import Callable

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from studies.access import SecondFactorRequired

LAST_ACTIVE = "last_active"


class SessionGuardMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if auth.SESSION_KEY in request.session:
            idle_s = time.time() - request.session.setdefault(LAST_ACTIVE, time.time())
            if idle_s > settings.IDLE_TIMEOUT_S:
                auth.logout(request)
                messages.info(request, _("You were signed out because you had not used Midline for a while."))
                if "HX-Request" in request.headers:
                    return HttpResponseClientRefresh()
            elif "X-Background" not in request.headers and idle_s > settings.IDLE_TIMEOUT_S / 100:
                request.session[LAST_ACTIVE] = time.time()  # not on every request, which would write each time
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, SecondFactorRequired):
            return None
        messages.warning(request, _("This study requires two-factor sign-in. Set it up to go on."))
        redirect = HttpResponseClientRedirect if "HX-Request" in request.headers else HttpResponseRedirect
        return redirect(reverse("mfa_activate_totp"))
