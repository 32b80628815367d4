"""Personal tokens, for the REST API."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from frontend.views import FORM, posted, submitted
from studies.services.tokens import LONGEST_DAYS, token_create, token_revoke, tokens_of


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), max_length=100, help_text=_("Where you will use it, such as “R on my laptop”.")
    )
    days = forms.IntegerField(label=_("Days until it expires"), initial=90, min_value=1, max_value=LONGEST_DAYS)
    read_only = forms.BooleanField(label=_("Read-only: it can download, but change nothing"), required=False)


@never_cache
@login_required
@require_http_methods(FORM)
def tokens(request: HttpRequest) -> HttpResponse:
    """The secret is in this one answer only: after a redirect it would have to wait in the session."""
    user: Any = request.user
    form = TokenForm(posted(request))
    secret = submitted(form, lambda data: token_create(user=user, **data))
    context = {"form": TokenForm() if secret else form, "secret": secret, "tokens": tokens_of(user)}
    return render(request, "data/tokens.html", context)


@login_required
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user: Any = request.user
    token_revoke(user=user, pk=pk)
    messages.success(request, gettext("The token no longer works."))
    return redirect("data:tokens")
