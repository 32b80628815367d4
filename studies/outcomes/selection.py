"""Which children, blocks and conditions a question is about."""

import math
from dataclasses import dataclass

import numpy as np

from studies.models import Cohort
from studies.outcomes.pairs import Pairs
from studies.outcomes.records import Child, Visit


@dataclass(frozen=True)
class Selection:
    """All but `condition` and `test` pick among the children with CP. No selection ever changes a verdict.

    `block` is a block's number. Ages are whole years at the first visit of the pair, and include both ends.
    """

    gmfcs: str = ""
    subtype: str = ""
    therapy: str = ""
    age_from: int | None = None
    age_to: int | None = None
    block: int | None = None
    condition: str = ""
    test: str = ""

    @property
    def narrows_children(self) -> bool:
        return self != Selection(condition=self.condition, test=self.test)

    def takes_child(self, child: Child) -> bool:
        return self.gmfcs in ("", child.gmfcs) and self.subtype in ("", child.subtype)

    def takes_visit(self, visit: Visit) -> bool:
        if self.condition not in ("", visit.condition):
            return False
        if visit.child.cohort != Cohort.CP:
            return True
        in_block = self.therapy in ("", visit.therapy) and self.block in (None, visit.block)
        return in_block and self.takes_child(visit.child) and self._takes_age(visit.age_years)

    def mask(self, pairs: Pairs) -> np.ndarray:
        """Where only some children with CP are selected, so are only their own controls."""
        if self == Selection(test=self.test):
            return np.ones(len(pairs.all), dtype=bool)
        taken = np.array([self.takes_visit(pair.visit) for pair in pairs.all], dtype=bool)
        if not self.narrows_children:
            return taken
        return taken & (pairs.is_case | np.isin(pairs.child, pairs.partner[taken & pairs.is_case]))

    def _takes_age(self, age_years: float | None) -> bool:
        if self.age_from is None and self.age_to is None:
            return True
        oldest = math.inf if self.age_to is None else self.age_to
        return age_years is not None and (self.age_from or 0) <= math.floor(age_years) <= oldest


EVERYONE = Selection()
