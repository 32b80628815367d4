"""The site administrator's pages. They show accounts, and nothing of any study."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, cast

from allauth.account.adapter import get_adapter
from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from frontend.accounts.forms import AccountForm, AccountInvitationForm
from frontend.accounts.links import invitation_sent
from frontend.forms import ReasonForm
from frontend.team.story import steps_of
from frontend.views import FORM, GET, POST, View, form_page, page_of, posted, submitted
from studies.models import User
from studies.models.audit import AuditEntry
from studies.models.invitation import Invitation
from studies.services.accounts import account_update, administrator_required, reset_link_note, totp_reset
from studies.services.invitations import account_invitation_revoke, account_invite


def administrator_view(methods: Iterable[str] = GET) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        checked = require_http_methods(list(methods))(view)

        @never_cache
        @login_required
        @wraps(view)
        def wrapper(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
            administrator_required(cast(User, request.user))
            return checked(request, request.user, **kwargs)

        return wrapper

    return decorate


@administrator_view(FORM)
def users(request: HttpRequest, by: User) -> HttpResponseBase:
    form = AccountInvitationForm(posted(request))
    if sent := submitted(form, lambda data: account_invite(by=by, **data)):
        return invitation_sent(request, *sent, back=request.path)
    search = request.GET.get("q", "").replace("\0", "").strip()
    totp = Authenticator.objects.filter(user=OuterRef("pk"), type=Authenticator.Type.TOTP)
    accounts = User.objects.filter(Q(email__icontains=search) | Q(name__icontains=search)).annotate(totp=Exists(totp))
    context = {
        "form": form,
        "search": search,
        "page": page_of(request, accounts.order_by("-is_active", "email")),
        "invitations": Invitation.objects.unanswered().filter(study=None).order_by("email"),
    }
    return render(request, "accounts/users.html", context)


@administrator_view(POST)
def invitation_revoke(request: HttpRequest, by: User, pk: int) -> HttpResponseBase:
    account_invitation_revoke(by=by, invitation=get_object_or_404(Invitation, pk=pk, study=None))
    messages.success(request, _("The invitation's link no longer works."))
    return redirect("accounts:users")


@administrator_view(FORM)
def user_edit(request: HttpRequest, by: User, pk: int) -> HttpResponseBase:
    user = get_object_or_404(User, pk=pk)

    def save(data: dict[str, Any]) -> str:
        saved = account_update(by=by, user=user, **data)
        messages.success(request, _("The account was saved."))
        return "/" if saved == by and not saved.is_site_admin else reverse("accounts:users")

    form = AccountForm(posted(request), initial=vars(user))
    return form_page(
        request,
        form,
        save,
        template="accounts/user.html",
        account=user,
        title=user.email,
        submit=_("Save"),
        back=reverse("accounts:users"),
    )


@administrator_view(FORM)
def user_password(request: HttpRequest, by: User, pk: int) -> HttpResponseBase:
    """The administrator sees the link only where it cannot be mailed."""
    user = get_object_or_404(User, pk=pk)
    back = reverse("accounts:user", args=[pk])

    def make_link(data: dict[str, Any]) -> str:
        reset_link_note(by=by, user=user, **data)
        key = f"{user_pk_to_url_str(user)}-{default_token_generator.make_token(user)}"
        return str(get_adapter().get_reset_password_from_key_url(key))

    form = ReasonForm(posted(request))
    if link := submitted(form, make_link):
        if not settings.EMAIL_CONFIGURED:
            advice = _("Pass this link on to %(email)s yourself. It works once, within a day.") % {"email": user.email}
            return render(request, "accounts/link.html", {"link": link, "advice": advice, "back": back})
        get_adapter().send_password_reset_mail(user, user.email, {"password_reset_url": link})
        messages.success(request, _("A link is on its way to %(email)s.") % {"email": user.email})
        return redirect(back)
    context = {
        "title": _("New password for %(email)s") % {"email": user.email},
        "intro": _(
            "Makes a link with which they choose a new password. The audit trail of their studies will show it."
        ),
        "submit": _("Make the link"),
    }
    return render(request, "form_page.html", {"form": form, "back": back, **context})


@administrator_view(FORM)
def user_totp(request: HttpRequest, by: User, pk: int) -> HttpResponseBase:
    user = get_object_or_404(User, pk=pk)
    back = reverse("accounts:user", args=[pk])

    def reset(data: dict[str, Any]) -> str:
        totp_reset(by=by, user=user, **data)
        messages.success(request, _("Two-factor sign-in was removed from the account."))
        return back

    return form_page(
        request,
        ReasonForm(posted(request)),
        reset,
        title=_("Remove two-factor sign-in for %(email)s") % {"email": user.email},
        intro=_("For a lost phone. Make sure that it is really this person who asks. They can then set it up again."),
        submit=_("Remove two-factor sign-in"),
        danger=True,
        back=back,
    )


@administrator_view()
def log(request: HttpRequest, by: User) -> HttpResponseBase:
    page = page_of(request, AuditEntry.objects.filter(study=None).order_by("-pk"), 100)
    return render(request, "accounts/log.html", {"page": page, "steps": steps_of(list(page))})
