"""Which controls suit a child with CP."""

from dataclasses import dataclass

from studies.access import Access
from studies.models import Cohort, Participant


@dataclass(frozen=True)
class Fit:
    """`same_sex` and `gap_months` (the control's age less the child's) are None where they are unknown."""

    control: Participant
    same_sex: bool | None
    gap_months: int | None

    @property
    def months_apart(self) -> int:
        return abs(self.gap_months or 0)


def fit_of(case: Participant, control: Participant) -> Fit:
    same_sex = case.sex == control.sex if case.sex and control.sex else None
    if not (case.birth_month and control.birth_month):
        return Fit(control, same_sex, None)
    years, months = case.birth_month.year - control.birth_month.year, case.birth_month.month - control.birth_month.month
    return Fit(control, same_sex, 12 * years + months)


def controls_suggested(access: Access, case: Participant) -> list[Fit]:
    """The free controls: those of the same sex first, and among them the nearest in age."""
    free = access.participants().filter(cohort=Cohort.TD, withdrawn_on=None, match_as_control=None).order_by("code")
    fits = [fit_of(case, control) for control in free]
    return sorted(fits, key=lambda fit: (not fit.same_sex, fit.gap_months is None, fit.months_apart))
