"""OpenID Connect, against a provider of our own on loopback."""

import base64
import hashlib
import json
import runpy
import threading
import time
import uuid
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from django.urls import reverse

from midline.settings import accounts
from studies.models import User
from studies.services.accounts import address_confirm
from studies.services.invitations import member_invite
from tests.support.factories import make_access, make_user
from tests.support.team import PASSWORD, give_totp, totp_code


class Provider(BaseHTTPRequestHandler):
    def do_GET(self):
        url = self.server.url
        endpoints = {f"{name}_endpoint": f"{url}/{name}" for name in ("authorization", "token", "userinfo")}
        self.answer(self.server.claims if self.path == "/userinfo" else {"issuer": url, "jwks_uri": url, **endpoints})

    def do_POST(self):
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        challenge = base64.urlsafe_b64encode(hashlib.sha256(sent["code_verifier"].encode()).digest()).rstrip(b"=")
        if (sent["client_secret"], challenge.decode()) != ("s3cret", self.server.challenge):
            return self.answer({"error": "invalid_grant"}, 400)
        token = {"iss": self.server.url, "aud": "midline", "exp": time.time() + 60, "jti": uuid.uuid4().hex}
        self.answer({"access_token": "a", "id_token": jwt.encode(token | self.server.claims, "k" * 32)})

    def answer(self, body, status=200):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def provider(db, settings, monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Provider) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        variables = {"ISSUER": server.url, "CLIENT_ID": "midline", "CLIENT_SECRET": "s3cret", "NAME": "Clinic"}
        for name, value in (variables | {"TRUSTED_DOMAINS": "clinic.example"}).items():
            monkeypatch.setenv(f"MIDLINE_OIDC_{name}", value)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        read_again = runpy.run_path(accounts.__file__)
        settings.SOCIALACCOUNT_PROVIDERS = read_again["SOCIALACCOUNT_PROVIDERS"]
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def sign_on(client, provider):
    def sign_on(email, query="", **claims):
        provider.claims = {"sub": email, "email": email, "email_verified": True, "name": "From Clinic"} | claims
        asked = dict(parse_qsl(urlsplit(client.get(f"/accounts/oidc/hospital/login/{query}").url).query))
        provider.challenge = asked["code_challenge"]
        return client.get(asked["redirect_uri"], {"code": "c", "state": asked["state"]})

    return sign_on


def signed_in_as(client):
    return client.session.get("_auth_user_id") and User.objects.get(pk=client.session["_auth_user_id"])


def test_an_invited_person_gets_in_without_a_password(client, sign_on):
    pi = make_access()
    member_invite(by=pi, email="new@example.org", role="clinician")
    assert "Sign in with Clinic" in client.get(reverse("account_login")).text
    sign_on("New@example.org")
    user = signed_in_as(client)
    assert (user.name, user.has_usable_password(), user.memberships.get().study) == ("From Clinic", False, pi.study)
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    client.post(reverse("mfa_activate_totp"), {"code": totp_code(secret)})
    assert user.has_totp


def test_others_get_no_account(client, sign_on):
    assert "no account for you" in sign_on("stranger@example.org").text
    assert not signed_in_as(client) and not User.objects.exists()


def test_an_address_counts_only_if_the_provider_or_the_operator_vouches_for_it(client, sign_on):
    sign_on(make_user().email, email_verified=False)
    assert not signed_in_as(client)
    user = make_user(email="someone@clinic.example")
    sign_on(user.email, email_verified=False)
    assert signed_in_as(client) == user


@pytest.mark.parametrize("confirmed", [True, False])
def test_a_password_set_through_a_copied_link_ends_with_the_first_sign_on(client, sign_on, confirmed):
    user = make_user(password=PASSWORD)
    if confirmed:
        address_confirm(user)
    sign_on(user.email)
    assert signed_in_as(client).check_password(PASSWORD) == confirmed
    assert client.get(reverse("accounts:profile")).status_code == 200


def test_sign_on_skips_neither_totp_nor_a_deactivation(client, sign_on):
    careful = make_user()
    give_totp(careful)
    assert sign_on(careful.email).url == reverse("mfa_authenticate")
    assert sign_on(make_user(is_active=False).email).url == reverse("account_inactive")
    assert sign_on(make_user(is_demo=True).email).url == reverse("account_inactive")
    assert not signed_in_as(client)


def test_an_open_session_cannot_tie_another_identity_to_its_account(client, sign_on):
    user = make_user()
    client.force_login(user)
    sign_on("stranger@example.org", "?process=connect")
    assert not user.socialaccount_set.exists()


def test_a_token_for_another_client_is_refused(client, sign_on):
    assert sign_on(make_user().email, aud="other").status_code == 401
    assert not signed_in_as(client)


def test_a_provider_that_is_down_is_named(client, provider):
    provider.shutdown()
    provider.server_close()
    answer = client.get("/accounts/oidc/hospital/login/")
    assert answer.status_code == 503 and "cannot be reached" in answer.text
