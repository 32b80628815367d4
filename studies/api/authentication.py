"""Who is asking, and how often."""

from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from django.utils.translation import gettext as _
from knox import auth
from rest_framework import exceptions
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.throttling import SimpleRateThrottle

from studies.models.token import Token

if TYPE_CHECKING:
    from rest_framework.views import APIView


class _Throttle(SimpleRateThrottle):
    """Each web process counts for itself, so that reading never has to write to the database."""

    cache = LocMemCache("api-requests", {"OPTIONS": {"MAX_ENTRIES": 10_000}})

    def get_cache_key(self, request: Request, view: "APIView") -> str:
        return f"address-{self.get_ident(request)}"


class AccountThrottle(_Throttle):
    def get_rate(self) -> str:
        return f"{settings.API_REQUESTS_PER_MINUTE}/minute"

    def get_cache_key(self, request: Request, view: "APIView") -> str:
        return f"account-{request.user.pk}" if request.user.is_authenticated else super().get_cache_key(request, view)


class _WrongTokenThrottle(_Throttle):
    rate = "120/minute"
    cache = LocMemCache("api-wrong-tokens", {"OPTIONS": {"MAX_ENTRIES": 10_000}})


class TokenAuthentication(auth.TokenAuthentication):
    def authenticate(self, request: Request) -> Any:
        """Only wrong tokens count against an address, which a whole clinic can share."""
        try:
            return super().authenticate(request)
        except exceptions.AuthenticationFailed:
            throttle = _WrongTokenThrottle()
            if not throttle.allow_request(request, request.parser_context["view"]):
                raise exceptions.Throttled(throttle.wait()) from None
            message = _("This token is wrong, expired or revoked. Make a new one under “Account” in your browser.")
            raise exceptions.AuthenticationFailed(message) from None

    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isalnum():
            raise exceptions.AuthenticationFailed
        return super().authenticate_credentials(token)

    def validate_user(self, auth_token: Token) -> Any:
        if not auth_token.user.may_sign_in:
            raise exceptions.AuthenticationFailed
        return auth_token.user, auth_token


class TokenAllows(BasePermission):
    def has_permission(self, request: Request, view: "APIView") -> bool:
        token: Any = request.auth
        if token is None:
            raise exceptions.NotAuthenticated(_("Send your personal token in the header “Authorization: Token …”."))
        if token.read_only and request.method not in SAFE_METHODS:
            raise exceptions.PermissionDenied(_("This token is read-only."), "read_only_token")
        return True
