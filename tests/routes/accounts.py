from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str

from studies.services.accounts import first_account_path
from studies.services.invitations import account_invite, member_invite
from tests.routes.rules import ACCOUNTS, ADMINISTRATOR, ANYONE, NOBODY, action, form, page
from tests.support.factories import make_user

ROUTES = {
    "accounts:profile": form(ACCOUNTS),
    "accounts:first": form(NOBODY, token="first_link"),
    "accounts:invitation": form(ANYONE, token="invitation_link"),
    "accounts:users": form(ADMINISTRATOR),
    "accounts:log": page(ADMINISTRATOR),
    "accounts:invitation_revoke": action(ADMINISTRATOR, pk="account_invitation"),
    "accounts:user": form(ADMINISTRATOR, pk="account"),
    "accounts:user_password": form(ADMINISTRATOR, pk="account"),
    "accounts:user_totp": form(ADMINISTRATOR, pk="account"),
    "account_login": form(ANYONE),
    "account_logout": form(ANYONE),
    "account_inactive": page(ANYONE),
    "account_reauthenticate": form(ACCOUNTS),
    "account_change_password": form(ACCOUNTS),
    "account_set_password": form(ACCOUNTS),
    "account_reset_password": form(ANYONE),
    "account_reset_password_done": page(ANYONE),
    "account_reset_password_from_key": form(ANYONE, uidb36="reset_id", key="reset_key"),
    "account_reset_password_from_key_done": page(ANYONE),
    "mfa_index": page(ACCOUNTS),
    "mfa_authenticate": form(ANYONE),
    "mfa_reauthenticate": form(ACCOUNTS),
    "mfa_activate_totp": form(ACCOUNTS),
    "mfa_generate_recovery_codes": form(ACCOUNTS),
    # Nobody here has a second factor, and no provider is set. tests/frontend/accounts has both.
    "mfa_deactivate_totp": form(NOBODY),
    "mfa_view_recovery_codes": page(NOBODY),
    "mfa_download_recovery_codes": page(NOBODY),
    "openid_connect_login": page(NOBODY, provider_id="hospital"),
    "openid_connect_callback": page(NOBODY, provider_id="hospital"),
    "socialaccount_login_cancelled": page(ANYONE),
}


def rows(world):
    first_link = first_account_path() or "/used/"
    by = make_user(is_site_admin=True)
    return {
        "first_link": first_link.split("/")[-2],
        "invitation_link": member_invite(by=world.pi, email="link@example.org", role="pi")[1].split("/")[-2],
        "account_invitation": account_invite(by=by, email=f"{by.pk}@example.org", may_create_studies=True)[0],
        "reset_id": user_pk_to_url_str(world["account"]),
        "reset_key": default_token_generator.make_token(world["account"]),
    }
