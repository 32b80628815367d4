"""A user's own account, and the two links that lead to a new one."""

from typing import Any, cast

from allauth.account import views as allauth_views
from allauth.account.utils import perform_login
from allauth.socialaccount.providers.openid_connect import views as oidc_views
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods
from requests import RequestException

from frontend.accounts.forms import FirstAccountForm, NameForm, NewAccountForm
from frontend.errors import refusal
from frontend.views import FORM, GET, form_page, posted, submitted
from studies.access import memberships_of
from studies.models import User
from studies.models.invitation import Invitation
from studies.services.accounts import account_rename, first_account_create, first_account_link_works
from studies.services.invitations import invitation_accept, invitation_find, invitation_sign_up


@never_cache
@login_required
@require_http_methods(FORM)
def profile(request: HttpRequest) -> HttpResponseBase:
    user = cast(User, request.user)

    def save(data: dict[str, Any]) -> str:
        account_rename(user=user, **data)
        messages.success(request, _("Your name was saved."))
        return request.path

    form = NameForm(posted(request), initial={"name": user.name})
    memberships = memberships_of(user).order_by("study__name")
    return form_page(request, form, save, template="accounts/profile.html", memberships=memberships)


@never_cache
@require_http_methods(FORM)
def first_account(request: HttpRequest, token: str) -> HttpResponseBase:
    if not first_account_link_works(token):
        return _dead_link(request, _("Sign in, or start Midline again for a new link if there is no account yet."))
    form = FirstAccountForm(posted(request))
    user = submitted(
        form,
        lambda data: first_account_create(
            token=token, email=data["email"], name=data["name"], password=data["password1"]
        ),
    )
    return _sign_in(request, user, "/") if user else render(request, "accounts/first.html", {"form": form})


@never_cache
@require_http_methods(FORM)
def invitation(request: HttpRequest, token: str) -> HttpResponseBase:
    found = invitation_find(token)
    if found is None:
        return _dead_link(request, _("Sign in if you have accepted it. If not, ask for a new invitation."))
    if request.user.is_authenticated or User.objects.filter(email__iexact=found.email).exists():
        return _invitation_for_account(request, found)
    form = NewAccountForm(posted(request), email=found.email)
    user = submitted(
        form, lambda data: invitation_sign_up(invitation=found, name=data["name"], password=data["password1"])
    )
    if user:
        return _sign_in(request, user, _start_url(found))
    return render(request, "accounts/invitation.html", {"invitation": found, "form": form, "step": "sign_up"})


def _invitation_for_account(request: HttpRequest, found: Invitation) -> HttpResponseBase:
    user = request.user
    if not isinstance(user, User) or user.email.lower() != found.email:
        step = "sign_out" if user.is_authenticated else "sign_in"
        return render(request, "accounts/invitation.html", {"invitation": found, "step": step})

    def accept(data: dict[str, Any]) -> str:
        invitation_accept(invitation=found, user=user)
        return _start_url(found)

    form = forms.Form(posted(request))
    return form_page(request, form, accept, template="accounts/invitation.html", invitation=found, step="accept")


def _start_url(found: Invitation) -> str:
    return reverse("home:study", args=[found.study.slug]) if found.study else "/"


def _sign_in(request: HttpRequest, user: User, next_url: str) -> HttpResponseBase:
    return cast(HttpResponseBase, perform_login(request, user, redirect_url=next_url))


def _dead_link(request: HttpRequest, advice: str) -> HttpResponseBase:
    return refusal(request, status=404, title=_("This link has been used or has expired."), message=advice)


@require_http_methods(FORM)
def password_reset(request: HttpRequest) -> HttpResponseBase:
    if settings.EMAIL_CONFIGURED:
        return cast(HttpResponseBase, allauth_views.password_reset(request))
    return render(request, "accounts/no_mail.html")


@require_http_methods(GET)
def sign_on(request: HttpRequest, provider_id: str) -> HttpResponseBase:
    try:
        return cast(HttpResponseBase, oidc_views.login(request, provider_id))
    except RequestException:
        message = _("The hospital's sign-on cannot be reached. Try again in a moment, or sign in with a password.")
        return refusal(request, status=503, title=_("That did not work"), message=message)
