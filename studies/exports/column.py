"""What is known about a column, and its name in programs that are strict about names."""

import hashlib
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from django.utils.text import slugify
from django.utils.translation import gettext, gettext_lazy

from processing._catalogue import PARAMETERS, Parameter
from studies.outcomes.parameters import SCORE_PREFIX
from studies.text import localize

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Kind = Literal["string", "integer", "number", "boolean", "date"]
ENTERED_BY_CLINIC = gettext_lazy("Entered by the clinic")
_LONGEST_NAME = 32
_SHORTER = {"dorsiflexion": "dorsiflex", "plantarflexor": "plantar"}


@dataclass(frozen=True)
class Column:
    """`values` lists a category's words. SPSS and Stata number them from 1, so new ones go at the end.

    `key` is that of the parameter which it holds.
    """

    name: str
    kind: Kind
    label: "StrOrPromise"
    definition: "StrOrPromise"
    unit: str = ""
    source: "StrOrPromise" = "Midline"
    values: tuple[str, ...] = ()
    identifying: bool = False
    key: str = ""

    @property
    def title(self) -> str:
        return f"{self.label} ({gettext(self.unit)})" if self.unit else str(self.label)

    @property
    def short_name(self) -> str:
        """For SPSS and Stata. Stata allows 32 characters."""
        name = self.name
        if len(name) > _LONGEST_NAME:
            name = re.sub("|".join(_SHORTER), lambda word: _SHORTER[word[0]], name)
        return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 7]}_{_digest(name)}"


def parameter_column(parameter: Parameter, score_names: list[str]) -> Column:
    label, meaning = localize(parameter.label), localize(parameter.meaning)
    name = parameter.key if parameter.key in PARAMETERS else _score_name(parameter.key, score_names)
    source = parameter.source or ENTERED_BY_CLINIC
    return Column(name, "number", label, meaning, parameter.unit, source, key=parameter.key)


def _score_name(key: str, score_names: list[str]) -> str:
    """GMFM-66 is `score_gmfm_66`. Names that would come out alike, or empty, are told apart by a digest."""
    own = _plain(key.removeprefix(SCORE_PREFIX))
    is_distinct = own and [_plain(name) for name in score_names].count(own) == 1
    return "_".join(filter(None, ["score", own, "" if is_distinct else _digest(key)]))


def _plain(name: str) -> str:
    return slugify(name).replace("-", "_")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:6]
