import datetime

import pytest
from aiosmtpd.controller import Controller
from django.test import Client
from django.utils import timezone

from frontend.views import study_url
from studies.models import Membership, User
from studies.models.invitation import Invitation
from studies.services.members import member_remove
from tests.support.factories import make_access, make_user
from tests.support.server import free_port
from tests.support.team import PASSWORD, link_in, tables_holding

NEW_ACCOUNT = {"name": "New", "password1": PASSWORD, "password2": PASSWORD}
TODAY = timezone.localdate()


def invite(client, pi, email="new@example.org", **terms):
    return client.post(study_url(pi, "team:members"), {"email": email, "role": "statistician", **terms}, follow=True)


def membership_of(access):
    return Membership.objects.get(user=access.user, study=access.study)


def test_a_copied_link_makes_an_account_once(client, pi):
    link = link_in(invite(client, pi, "New@Example.org", expires_on=TODAY).text)
    assert tables_holding(link.split("/")[-2]) == []
    guest = Client()
    assert "too short" in guest.post(link, NEW_ACCOUNT | {"password1": "abc", "password2": "abc"}).text
    assert guest.post(link, NEW_ACCOUNT).url == study_url(pi, "home:study")
    membership = Membership.objects.get(user__email="new@example.org")
    assert (membership.role, membership.expires_on) == ("statistician", TODAY)
    assert Client().post(link, NEW_ACCOUNT).status_code == 404
    assert "already a member" in invite(client, pi).text


def test_a_link_never_opens_an_existing_account(client, pi):
    user = make_user(password="their own password")
    link = link_in(invite(client, pi, user.email).text)
    guest = Client()
    assert "Sign in to accept" in guest.post(link, NEW_ACCOUNT).text
    assert "for someone else" in client.post(link).text
    assert not user.memberships.exists() and User.objects.get(pk=user.pk).check_password("their own password")
    guest.force_login(user)
    guest.get(link)
    assert not user.memberships.exists()
    guest.post(link)
    assert user.memberships.get().study == pi.study


@pytest.mark.parametrize("ending", ["revoked", "replaced", "lapsed", "sender removed"])
def test_a_link_can_end(client, pi, ending):
    link = link_in(invite(client, pi).text)
    assert Client().get(link).status_code == 200
    if ending == "revoked":
        client.post(study_url(pi, "team:invitation_revoke", Invitation.objects.get().pk))
    elif ending == "replaced":
        invite(client, pi)
    elif ending == "lapsed":
        Invitation.objects.update(valid_until=timezone.now())
    else:
        member_remove(by=make_access("pi", pi.study), membership=membership_of(pi))
    assert Client().post(link, NEW_ACCOUNT).status_code == 404


def test_an_invitation_is_mailed_or_else_shown(client, pi, settings):
    received = []

    class Inbox:
        async def handle_DATA(self, server, session, envelope):
            received.append(envelope)
            return "250 OK"

    settings.EMAIL_CONFIGURED, settings.EMAIL_BACKEND = True, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_USE_TLS = "127.0.0.1", free_port(), False
    server = Controller(Inbox(), hostname="127.0.0.1", port=settings.EMAIL_PORT)
    server.start()
    try:
        page = invite(client, pi)
    finally:
        server.stop()
    link = link_in(received[0].content.decode())
    assert received[0].rcpt_tos == ["new@example.org"] and link not in page.text
    assert Client().get(link).status_code == 200

    page = invite(client, pi, "second@example.org")
    assert "nothing was sent" in page.text and Client().get(link_in(page.text)).status_code == 200


def test_a_study_keeps_a_pi_who_can_sign_in(client, pi):
    make_access("pi", pi.study, make_user(is_active=False))
    own = membership_of(pi).pk
    attempts = [
        client.post(study_url(pi, "team:member", own), {"role": "clinician", "seen": "pi:"}),
        client.post(study_url(pi, "team:member", own), {"role": "pi", "expires_on": TODAY, "seen": "pi:"}),
        client.post(study_url(pi, "team:member_remove", own)),
    ]
    assert all("always keeps a PI" in attempt.text for attempt in attempts)
    make_access("pi", pi.study)
    client.post(study_url(pi, "team:member_remove", own))
    assert client.get(study_url(pi, "home:study")).status_code == 404


def test_two_pis_cannot_overwrite_each_others_change(client, pi):
    colleague = make_access("clinician", pi.study)
    page = study_url(pi, "team:member", membership_of(colleague).pk)
    client.post(page, {"role": "statistician", "seen": "clinician:"})
    assert "Someone else" in client.post(page, {"role": "clinician", "expires_on": TODAY, "seen": "clinician:"}).text
    assert membership_of(colleague).role == "statistician"


def test_access_ends_after_its_last_day(client, pi):
    clinician, theirs = make_access("clinician", pi.study), Client()
    theirs.force_login(clinician.user)
    for last_day, status in ((TODAY, 200), (TODAY - datetime.timedelta(days=1), 404)):
        Membership.objects.filter(user=clinician.user).update(expires_on=last_day)
        assert theirs.get(study_url(pi, "home:study")).status_code == status
    theirs.post(link_in(invite(client, pi, clinician.user.email).text))
    assert membership_of(clinician).expires_on is None
