import time

import pytest
from django.test import Client
from django.urls import reverse

from studies.models.audit import AuditEntry
from studies.services.accounts import first_account_path
from studies.services.studies import study_require_mfa
from tests.support.factories import make_access, make_user
from tests.support.team import PASSWORD, give_totp, link_in, totp_code

LOGIN, PROFILE = "/accounts/login/", "/accounts/"
NEW_PASSWORD = {"password1": "four unrelated words here", "password2": "four unrelated words here"}


@pytest.fixture
def pi(db):
    return make_access(user=make_user(password=PASSWORD))


def sign_in(client, user, password=PASSWORD):
    return client.post(LOGIN, {"login": user.email.upper(), "password": password})


def is_signed_in(client, **headers):
    return client.get(PROFILE, headers=headers).status_code == 200


def test_sign_ins_reach_the_trail_of_the_users_studies_only(client, pi):
    other = make_access()
    sign_in(client, pi.user, "wrong")
    assert not is_signed_in(client)
    sign_in(client, pi.user)
    assert is_signed_in(client)
    client.post(reverse("account_logout"))
    events = AuditEntry.objects.filter(subject="user", actor=pi.user).order_by("pk")
    assert [entry.action for entry in events.filter(study=pi.study)] == ["sign_in_failed", "sign_in", "sign_out"]
    assert not events.filter(study=other.study)


def test_five_wrong_passwords_shut_the_account_for_a_while_but_not_a_colleagues(client, pi):
    for _attempt in range(5):
        sign_in(client, pi.user, "wrong")
    assert "Too many failed" in sign_in(client, pi.user).text
    assert not is_signed_in(client)
    sign_in(client, make_user(password=PASSWORD))
    assert is_signed_in(client)


def test_only_a_persons_own_requests_put_off_the_time_out(client, pi, monkeypatch):
    sign_in(client, pi.user)
    start = time.time()

    def after(minutes, **headers):
        monkeypatch.setattr(
            "frontend.accounts.middleware.time", type("Clock", (), {"time": lambda: start + 60 * minutes})
        )
        return is_signed_in(client, **headers)

    assert after(20) and after(40)
    assert after(60, **{"X-Background": "1"})
    assert not after(71)
    assert "had not used Midline" in client.get(LOGIN).text


def test_the_time_out_runs_from_the_sign_in(client, pi, settings):
    sign_in(client, pi.user)
    settings.IDLE_TIMEOUT_S = 0
    assert client.get(PROFILE, headers={"HX-Request": "true"}).headers["HX-Refresh"] == "true"
    assert not is_signed_in(client)


def test_demo_accounts_work_in_the_demo_only(client, db, settings):
    demo = make_user(password=PASSWORD, is_demo=True)
    sign_in(client, demo)
    assert not is_signed_in(client)
    settings.DEMO = True
    sign_in(client, demo)
    assert is_signed_in(client)
    settings.DEMO = False
    assert not is_signed_in(client)


def test_a_reset_link_works_once_and_ends_other_sessions(client, pi, settings, mailoutbox):
    assert "cannot send e-mail" in client.get(reverse("account_reset_password")).text
    settings.EMAIL_CONFIGURED = True
    elsewhere = Client()
    sign_in(elsewhere, pi.user)
    answers = [
        client.post(reverse("account_reset_password"), {"email": email}) for email in ("no@example.org", pi.user.email)
    ]
    assert answers[0].url == answers[1].url
    (mail,) = mailoutbox
    form_url = client.get(link_in(mail.body)).url
    assert client.post(form_url, {"password1": "short", "password2": "short"}).status_code == 200
    assert "is set" in client.post(form_url, NEW_PASSWORD, follow=True).text
    assert "has been used" in Client().get(link_in(mail.body), follow=True).text
    assert not is_signed_in(elsewhere)
    sign_in(client, pi.user, NEW_PASSWORD["password1"])
    assert is_signed_in(client)


@pytest.mark.django_db(transaction=True)  # allauth announces a new authenticator on commit
def test_a_study_that_requires_totp_leads_through_the_set_up(client, pi):
    give_totp(pi.user)
    study_require_mfa(by=pi, required=True)
    clinician = make_access("clinician", pi.study, make_user(password=PASSWORD))
    home, elsewhere = reverse("home:study", args=[pi.study.slug]), Client()
    sign_in(client, clinician.user)
    sign_in(elsewhere, clinician.user)

    confirm_url = client.get(home, follow=True).redirect_chain[-1][0]
    page = client.post(confirm_url, {"password": PASSWORD}, follow=True)
    secret = page.context["form"].secret
    codes = client.post(reverse("mfa_activate_totp"), {"code": totp_code(secret)}, follow=True).context["unused_codes"]
    assert client.get(home).status_code == 200
    assert not is_signed_in(elsewhere)

    assert sign_in(elsewhere, clinician.user).url == reverse("mfa_authenticate")
    elsewhere.post(reverse("mfa_authenticate"), {"code": "000000"})
    assert not is_signed_in(elsewhere)
    elsewhere.post(reverse("mfa_authenticate"), {"code": codes[0]})
    assert elsewhere.get(home).status_code == 200

    client.post(reverse("mfa_deactivate_totp"))
    assert elsewhere.get(home).url == reverse("mfa_activate_totp")


def test_the_first_account_is_made_once(client, db):
    path = first_account_path()
    assert client.get(path[:-2] + "/").status_code == 404
    client.post(path, {"email": "Admin@Example.org", "name": "Admin", **NEW_PASSWORD})
    assert client.get(reverse("accounts:users")).status_code == 200
    assert first_account_path() is None
    assert Client().post(path, {"email": "b@example.org", "name": "B", **NEW_PASSWORD}).status_code == 404
    assert Client().get("/accounts/signup/").status_code == 404
