import re

from allauth.account.signals import password_reset
from django.core import serializers
from django.test import Client
from django.utils import timezone

from studies.demo.accounts import demo_accounts_disable, demo_accounts_enable
from studies.models import User
from studies.models.audit import AuditEntry
from studies.models.token import Token
from tests.support.rest import Api


def status_with(token, **options):
    return Client(**options).get("/api/v1/studies/", headers={"Authorization": f"Token {token}"}).status_code


def test_a_token_is_shown_once_stored_hashed_and_revoked_by_its_owner_alone(pi, statistician, client):
    client.force_login(pi.access.user)
    made = client.post("/tokens/", {"name": "<b>R</b>", "days": 7})
    secret = re.search('id="secret">(\\w+)<', made.text)[1]
    token = Token.objects.get(name="<b>R</b>")
    assert (token.expiry - timezone.now()).days == 6
    assert secret not in client.get("/tokens/").text + serializers.serialize("json", Token.objects.all())
    assert status_with(secret) == 200
    for pk in Token.objects.values_list("pk", flat=True):
        client.post(f"/tokens/{pk}/revoke/")
    assert (status_with(secret), status_with(statistician.token)) == (401, 200)
    assert AuditEntry.objects.filter(action="token_revoked", study=pi.access.study).count() == 2


def test_a_token_ends_with_its_time_its_account_and_a_password_reset(pi, clinician, statistician):
    Token.objects.filter(user=pi.access.user).update(expiry=timezone.now())
    User.objects.filter(pk=clinician.access.user.pk).update(is_active=False)
    password_reset.send(sender=User, request=None, user=statistician.access.user)
    assert [status_with(api.token) for api in (pi, clinician, statistician)] == [401] * 3


def test_a_read_only_token_changes_nothing(pi):
    reader = Api(pi.access, read_only=True)
    assert reader.download("export/sessions.csv")
    assert reader.post("participants/", code="A", cohort="CP").json()["code"] == "read_only_token"


def test_a_signed_in_browser_is_no_token(pi, client):
    client.force_login(pi.access.user)
    answer = client.get(pi.url("participants/"))
    assert (answer.status_code, answer["WWW-Authenticate"]) == (401, "Token")


def test_demo_tokens_last_while_the_demo_does(db, settings):
    settings.DEMO = True
    _users, secrets = demo_accounts_enable({})
    assert demo_accounts_enable(secrets)[1] == secrets
    assert status_with(secrets["pi"]["token"]) == 200
    settings.DEMO = False
    assert status_with(secrets["pi"]["token"]) == 401
    demo_accounts_disable()
    settings.DEMO = True
    renewed = demo_accounts_enable(secrets)[1]
    assert (status_with(secrets["pi"]["token"]), status_with(renewed["pi"]["token"])) == (401, 200)


def test_limits_hold_for_an_account_and_for_wrong_tokens(pi, clinician, settings):
    settings.API_REQUESTS_PER_MINUTE = 2
    *allowed, refused = (pi.get("matches/") for _ in range(3))
    assert [answer.status_code for answer in (*allowed, refused)] == [200, 200, 429]
    assert 0 < int(refused["Retry-After"]) <= 60
    address = {"REMOTE_ADDR": "192.0.2.7"}
    assert [status_with("ä\0", **address) for _ in range(121)][-2:] == [401, 429]
    assert status_with(clinician.token, **address) == 200
