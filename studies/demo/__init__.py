"""What `midline serve --demo` shows: three accounts, a simulated study and a published one."""

from django.db import transaction

from studies.access import Access
from studies.demo import siegen, simulated
from studies.demo.accounts import Secrets, demo_accounts_disable, demo_accounts_enable
from studies.models import Membership, Role, Study

__all__ = ["demo_accounts_disable", "demo_load"]


def demo_load(known: Secrets | None = None) -> Secrets:
    """Adds what is missing, and returns the accounts' secrets. `known` are those of an earlier start."""
    with transaction.atomic():
        users, secrets = demo_accounts_enable(known or {})
        for source in (siegen, simulated):
            study, created = Study.objects.get_or_create(slug=source.SLUG, defaults=source.STUDY)
            if created:
                Membership.objects.bulk_create(Membership(study=study, user=users[role], role=role) for role in users)
                source.load(Access(user=users[Role.PI], study=study, role=Role.PI))
    return secrets
