"""What a change is held against, or why it gets no verdict."""

from dataclasses import dataclass, field

from django.db import models
from django.utils.translation import gettext_lazy as _

from processing._statistics.yardstick import FEWEST_CONTROLS, Yardstick
from studies.access import Access
from studies.models import Origin
from studies.models.threshold import Threshold
from studies.outcomes.comparability import Basis
from studies.outcomes.controls import Controls, controls_get


class NoVerdict(models.TextChoices):
    MISSING = "missing", _("a value is missing")
    NOT_COMPARABLE = "not_comparable", _("not comparable")
    ESTIMATED = "estimated", _("estimated, not measured")
    FOLLOW_UP = "follow_up", _("controls were not followed up")
    CONTROL = "control", _("a control")
    FEW_CONTROLS = "few_controls", _("too few comparable controls")
    NO_SPREAD = "no_spread", _("the controls all changed alike")


@dataclass(frozen=True)
class Standard:
    """`expected` comes from the controls, or else from `threshold`. Without it, `lacking` says why.

    `unlike` holds the bases of controls that were measured twice but do not compare.
    """

    controls: Controls = field(default_factory=Controls)
    expected: Yardstick | None = None
    threshold: Threshold | None = None
    lacking: NoVerdict | None = NoVerdict.MISSING
    unlike: tuple[Basis, ...] = ()

    @property
    def mdc95(self) -> float | None:
        return self.controls.retest.mdc95 if self.controls.retest and self.expected else None


class Standards:
    def __init__(self, access: Access) -> None:
        self._controls = controls_get(access)
        self._thresholds = {each.parameter: each for each in Threshold.objects.filter(study=access.study)}
        self._found: dict[tuple[str, Basis], Standard] = {}

    def of(self, key: str, basis: Basis) -> Standard:
        if (key, basis) not in self._found:
            self._found[key, basis] = self._find(key, basis)
        return self._found[key, basis]

    def _find(self, key: str, basis: Basis) -> Standard:
        by_basis = self._controls[key]
        controls = by_basis.get(basis, Controls())
        if basis.origin == Origin.ESTIMATED:
            return Standard(controls, lacking=NoVerdict.ESTIMATED)
        if controls.retest:
            return Standard(controls, controls.retest.expected, lacking=None)
        if threshold := self._thresholds.get(key):
            return Standard(controls, Yardstick(-threshold.value, threshold.value), threshold, lacking=None)
        if controls.n >= FEWEST_CONTROLS:
            return Standard(controls, lacking=NoVerdict.NO_SPREAD)
        unlike = tuple(other for other, those in by_basis.items() if other != basis and those.n)
        return Standard(controls, lacking=NoVerdict.FEW_CONTROLS, unlike=unlike)
