"""One demo account for each role, with secrets that no two installations share."""

import secrets

from studies.models import Role, User
from studies.services.tokens import LONGEST_DAYS, token_create, token_works, tokens_revoke

Secrets = dict[str, dict[str, str]]

_NAMES = {Role.PI: "Demo PI", Role.CLINICIAN: "Demo clinician", Role.STATISTICIAN: "Demo statistician"}


def demo_accounts_enable(known: Secrets) -> tuple[dict[str, User], Secrets]:
    """The accounts and their secrets, by role. Known secrets are kept as long as they work."""
    users, current = {}, {}
    for role, name in _NAMES.items():
        user, _created = User.objects.get_or_create(
            email=f"{role.value}@demo.invalid", is_demo=True, defaults={"name": name}
        )
        password = known.get(role.value, {}).get("password", "")
        if not (user.password and user.check_password(password)):
            password = secrets.token_urlsafe(12)
            user.set_password(password)
        user.is_active = True
        user.save()
        token = known.get(role.value, {}).get("token", "")
        if not token_works(user=user, secret=token):
            tokens_revoke(user=user)
            token = token_create(user=user, name="Demo", days=LONGEST_DAYS)
        users[role.value] = user
        current[role.value] = {"email": user.email, "password": password, "token": token}
    return users, current


def demo_accounts_disable() -> None:
    """Their passwords, sessions and tokens stop working for good."""
    for user in User.objects.filter(is_demo=True, is_active=True):
        user.is_active = False
        user.set_unusable_password()
        user.save()
        tokens_revoke(user=user)
