import pytest
from django.test import Client
from django.urls import reverse

from studies.models import User
from studies.models.audit import AuditEntry
from tests.support.factories import make_access, make_child, make_user
from tests.support.team import PASSWORD, give_totp, link_in

NEW_ACCOUNT = {"name": "New", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def administrator(db, client):
    user = make_user(is_site_admin=True)
    client.force_login(user)
    return user


def test_an_invited_pi_can_create_a_study(client, administrator):
    page = client.post(reverse("accounts:users"), {"email": "pi@example.org", "may_create_studies": "on"})
    invited = Client()
    invited.post(link_in(page.text), NEW_ACCOUNT)
    assert invited.get(reverse("team:study_create")).status_code == 200
    assert not User.objects.get(email="pi@example.org").is_site_admin


def test_the_pages_say_nothing_of_any_study(client, administrator):
    pi = make_access()
    make_child(pi.study, "CP-SECRET")
    for url in (reverse("accounts:users"), reverse("accounts:log"), reverse("accounts:user", args=[pi.user.pk])):
        text = client.get(url).text
        assert pi.user.email in text and pi.study.name not in text and "CP-SECRET" not in text


def test_deactivation_ends_sessions_for_good(client, administrator):
    user, theirs = make_user(), Client()
    theirs.force_login(user)
    client.post(reverse("accounts:user", args=[user.pk]), {})
    client.post(reverse("accounts:user", args=[user.pk]), {"is_active": "on"})
    assert theirs.get(reverse("accounts:profile")).status_code == 302


def test_the_last_administrator_and_a_studys_last_pi_stay(client, administrator):
    pi = make_access()
    assert "needs an administrator" in client.post(reverse("accounts:user", args=[administrator.pk]), {}).text
    assert "only PI" in client.post(reverse("accounts:user", args=[pi.user.pk]), {}).text
    assert User.objects.filter(is_active=True).count() == 2


def test_help_with_credentials_shows_in_the_users_studies(client, administrator, settings, mailoutbox):
    pi = make_access()
    give_totp(pi.user)
    client.post(reverse("accounts:user_totp", args=[pi.user.pk]), {"reason": "Lost phone"})
    page = client.post(reverse("accounts:user_password", args=[pi.user.pk]), {"reason": "Asked in person"})
    assert "Save the password" in Client().get(link_in(page.text), follow=True).text
    assert not pi.user.has_totp
    seen = AuditEntry.objects.filter(study=pi.study, actor=administrator).order_by("pk")
    assert [entry.action for entry in seen] == ["totp_removed", "reset_link_made"]

    settings.EMAIL_CONFIGURED = True
    page = client.post(reverse("accounts:user_password", args=[pi.user.pk]), {"reason": "By phone"}, follow=True)
    assert mailoutbox[0].to == [pi.user.email] and link_in(mailoutbox[0].body) not in page.text
