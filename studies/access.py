"""Who may see and do what. Every page, route and export starts from `access_get` and the queries of its result."""

from dataclasses import dataclass
from enum import StrEnum, auto
from typing import Any, TypeVar

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from studies.models import Analysis, Match, Membership, Participant, Recording, Role, Session, Study, TherapyBlock, User

M = TypeVar("M", bound=Model)


class Permission(StrEnum):
    RESULTS_VIEW = auto()
    """Values under a child's code."""
    IDENTITY_VIEW = auto()
    """Children's pages, and with them birth months, calendar dates, notes, file names and raw files."""
    DATA_EDIT = auto()
    """Enrol, record visits, upload and review."""
    COHORT_VIEW = auto()
    DATA_EXPORT = auto()
    STUDY_MANAGE = auto()
    """Settings, members, reprocessing, snapshots, erasure, audit and lock."""


ROLE_PERMISSIONS: dict[str, frozenset[Permission]] = {
    Role.PI: frozenset(Permission),
    Role.CLINICIAN: frozenset({Permission.RESULTS_VIEW, Permission.IDENTITY_VIEW, Permission.DATA_EDIT}),
    Role.STATISTICIAN: frozenset({Permission.RESULTS_VIEW, Permission.COHORT_VIEW, Permission.DATA_EXPORT}),
}


class SecondFactorRequired(PermissionDenied):
    def __init__(self) -> None:
        super().__init__(_("This study requires two-factor sign-in. Set it up under “Account” in your browser."))


@dataclass(frozen=True)
class Access:
    """One user in one study. Its queries hold that study's rows alone, so another's are simply not found."""

    user: User
    study: Study
    role: str

    def can(self, permission: Permission) -> bool:
        return permission in ROLE_PERMISSIONS[self.role]

    def require(self, permission: Permission) -> None:
        if not self.can(permission):
            raise PermissionDenied(_("Your role in this study does not allow this. Ask its PI if you need it."))

    @property
    def may(self) -> dict[str, bool]:
        """For templates: `{% if access.may.data_edit %}`."""
        return {permission.value: self.can(permission) for permission in Permission}

    def participants(self) -> QuerySet[Participant]:
        return self._scoped(Participant.objects.all(), "")

    def matches(self) -> QuerySet[Match]:
        return self._scoped(Match.objects.all(), "case__", "control__")

    def blocks(self) -> QuerySet[TherapyBlock]:
        return self._scoped(TherapyBlock.objects.all(), "participant__")

    def sessions(self) -> QuerySet[Session]:
        return self._scoped(Session.objects.with_first_date(), "participant__")

    def recordings(self) -> QuerySet[Recording]:
        return self._scoped(Recording.objects.all(), "session__participant__")

    def analyses(self) -> QuerySet[Analysis]:
        return self._scoped(Analysis.objects.all(), "recording__session__participant__")

    def counted_recordings(self) -> QuerySet[Recording]:
        """What dashboards and exports rest on: one recording for each visit and test, and no withdrawn child."""
        return self.recordings().filter(counts=True, session__participant__withdrawn_on=None)

    def _scoped(self, rows: QuerySet[M], *paths_to_child: str) -> QuerySet[M]:
        """Withdrawn children stay visible only to those who keep their record."""
        where: dict[str, Any] = {"study": self.study}
        if not self.can(Permission.IDENTITY_VIEW):
            where |= {f"{path}withdrawn_on": None for path in paths_to_child}
        return rows.filter(**where)


def memberships_of(user: User | AnonymousUser) -> QuerySet[Membership]:
    if not isinstance(user, User) or not user.may_sign_in:
        return Membership.objects.none()
    return Membership.objects.active().filter(user=user).select_related("study")


def lacks_second_factor(*, user: User, study: Study) -> bool:
    """Having TOTP is proof enough: signing in then asks for it, and setting it up ends the user's other sessions."""
    return study.require_mfa and not user.has_totp


def access_get(*, user: User | AnonymousUser, slug: str) -> Access:
    membership = memberships_of(user).filter(study__slug=slug).first()
    if membership is None or not isinstance(user, User):
        raise Http404
    if lacks_second_factor(user=user, study=membership.study):
        raise SecondFactorRequired
    return Access(user=user, study=membership.study, role=membership.role)
