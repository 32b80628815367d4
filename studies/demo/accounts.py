"""One demo account for each role, with secrets that no two installations share."""

import secrets

from studies.models import Role, User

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
        users[role.value] = user
        current[role.value] = {"email": user.email, "password": password, "token": ""}
    return users, current


def demo_accounts_disable() -> None:
    """Without a password or an active account, no session or token of theirs opens anything."""
    for user in User.objects.filter(is_demo=True, is_active=True):
        user.is_active = False
        user.set_unusable_password()
        user.save()
