from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from studies.models.invitation import Invitation
from studies.services.invitations import VALID_DAYS


def invitation_sent(request: HttpRequest, invitation: Invitation, link: str, *, back: str) -> HttpResponseBase:
    """Shows the link, this once, if it could not be mailed."""
    facts = {"email": invitation.email, "days": VALID_DAYS}
    if invitation.mailed:
        messages.success(request, _("The invitation was sent to %(email)s.") % facts)
        return redirect(back)
    if settings.EMAIL_CONFIGURED:
        messages.warning(request, _("The mail server did not take the invitation, so nothing was sent."))
    advice = _("Pass this link on to %(email)s yourself. It works once, within %(days)s days.") % facts
    return render(request, "accounts/link.html", {"link": link, "advice": advice, "back": back})
