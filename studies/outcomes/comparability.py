"""When two values may be compared: if, and only if, their `Basis` is equal."""

import json
import re
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _

from processing._catalogue import CurveKind, Parameter
from processing._result import METHOD_VERSION
from studies.models import Origin, Study

_TRUNK = re.compile("sternum|lumbar|relative|thoracic|head")
_LEG = re.compile("hip|knee|ankle")


class Mismatch(models.TextChoices):
    """Named after the fields of `Basis`."""

    ORIGIN = "origin", _("One was measured by Midline and the other was imported or estimated.")
    IS_SIMULATED = "is_simulated", _("One is simulated and the other is real.")
    METHOD_VERSION = "method_version", _("They were computed by different versions of the method.")
    SETTINGS = "settings", _("They were analysed with different settings.")
    CONDITION = "condition", _("The walking conditions differ, such as barefoot and with an orthosis.")
    TEST = "test", _("They come from different types of test.")
    SOURCES = "sources", _("They rest on different sensors or references, such as the feet and the lower back.")


BY_METHOD = frozenset({Mismatch.METHOD_VERSION, Mismatch.SETTINGS, Mismatch.SOURCES})
"""What analysing again can mend."""


class Basis(NamedTuple):
    """All that a value rests on besides the child. `settings` is canonical JSON."""

    origin: str
    is_simulated: bool
    method_version: str
    settings: str
    condition: str
    test: str
    sources: tuple[tuple[str, str], ...]

    def of(self, quantity: Parameter | CurveKind) -> "Basis":
        """Narrows a recording's basis to one of its values: cadence does not care how distance was obtained."""
        sources = tuple(source for source in self.sources if _rests_on(quantity, source[0]))
        return Basis(Origin.ESTIMATED.value if quantity.estimated else self.origin, *self[1:-1], sources)

    def mismatches(self, other: "Basis") -> tuple[Mismatch, ...]:
        """Values of different origin differ in all that concerns the method too, which goes without saying."""
        found = [Mismatch(name) for name, a, b in zip(self._fields, self, other, strict=True) if a != b]
        implied = BY_METHOD if Mismatch.ORIGIN in found else ()
        return tuple(mismatch for mismatch in found if mismatch not in implied)

    def is_current(self, study: Study) -> bool:
        """Whether analysing the recording again today would use the same method and settings."""
        return self.method_version == METHOD_VERSION and json.loads(self.settings) == study.analysis_settings


def _rests_on(quantity: Parameter | CurveKind, source: str) -> bool:
    """A source that is not known here is taken to bear on everything."""
    match source:
        case "distance":
            return isinstance(quantity, Parameter) and quantity.uses_distance
        case "posture":
            return quantity.unit == "°" and bool(_TRUNK.search(quantity.key))
        case "leg_angles":
            return bool(_LEG.search(quantity.key))
    return True
