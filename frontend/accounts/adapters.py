"""Where django-allauth is told our rules: no open sign-up, and no demo account outside the demo."""

import logging
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.auth_backends import AuthenticationBackend
from allauth.core import context
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext

from studies.models import User
from studies.services.accounts import account_reclaim
from studies.services.invitations import invited_sign_on

logger = logging.getLogger(__name__)


class Backend(AuthenticationBackend):
    def user_can_authenticate(self, user: User) -> bool:
        return user.may_sign_in


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def pre_login(self, request: HttpRequest, user: User, **kwargs: Any) -> HttpResponse | None:
        if not user.may_sign_in:
            return self.respond_user_inactive(request, user)
        return super().pre_login(request, user, **kwargs)

    def is_reauthentication_required(self, *, app: str, **kwargs: Any) -> bool:
        """Someone who signs in through the hospital has no password to confirm with, and must still set up TOTP."""
        can_confirm = bool(self.get_reauthentication_methods(context.request.user))
        return can_confirm and super().is_reauthentication_required(app=app, **kwargs)

    def add_message(self, request: HttpRequest, level: int, template: str | None = None, *args: Any, **kw: Any) -> None:
        if template != "account/messages/logged_in.txt":  # the next page says as much
            super().add_message(request, level, template, *args, **kw)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")

    def get_reset_password_from_key_url(self, key: str) -> str:
        """From the site's own address, never from the request's Host header."""
        uidb36, _, secret = key.partition("-")
        return settings.SITE_URL + reverse("account_reset_password_from_key", args=[uidb36, secret])

    def send_password_reset_mail(self, user: User, email: str, facts: dict[str, Any]) -> None:
        """A failing mail server must not show that the address has an account."""
        try:
            super().send_password_reset_mail(user, email, facts)
        except OSError as error:
            logger.error("The mail server did not take a password reset: %s", type(error).__name__)


class SignOnAdapter(DefaultSocialAccountAdapter):
    """The hospital says who someone is. Whether they get in is decided here: by an account or an invitation."""

    def authenticate_by_email(self, sociallogin: SocialLogin) -> tuple[User, str] | None:
        if found := super().authenticate_by_email(sociallogin):
            if account_reclaim(found[0]):
                message = gettext("You now sign in through your hospital. Your old password and tokens no longer work.")
                messages.info(context.request, message)
            return found
        name = sociallogin.account.get_provider_account().get_user_data().get("name") or ""
        for address in sociallogin.email_addresses:
            if address.verified and (user := invited_sign_on(email=address.email, name=str(name))):
                return user, user.email
        return None

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        """Turns down allauth's "connect", by which an open session could tie any other identity to its account."""
        sociallogin.state["process"] = "login"
