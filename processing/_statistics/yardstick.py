"""How much children change anyway, from the controls' two visits."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from processing._recording import Floats
from processing._statistics.influence import spread_driver
from processing._statistics.intervals import ALPHA, Interval, Values, t_critical, varies

FEWEST_CONTROLS = 5
Z_95 = 1.96


@dataclass(frozen=True)
class Yardstick:
    """The change that is expected without therapy. A change outside `low` to `high` is beyond it."""

    low: float
    high: float

    def is_beyond(self, change: float) -> bool:
        return bool(lies_beyond(self.standardise(change)))

    def standardise(self, change: Values) -> Values:
        """0 in the middle of what is expected, and -1 and 1 at its ends."""
        return (2 * change - self.low - self.high) / (self.high - self.low)


@dataclass(frozen=True)
class Retest:
    """Mean (the bias) and SD of the changes of `n` controls. `sd_without_outlier` is set if one child drives the SD."""

    n: int
    bias: float
    sd: float
    sd_without_outlier: float | None = None

    @property
    def expected(self) -> Yardstick:
        """The 95 % prediction interval for one more child. Unlike MDC95 it allows for having few controls."""
        half_width = t_critical(self.n - 1) * self.sd * math.sqrt(1 + 1 / self.n)
        return Yardstick(self.bias - half_width, self.bias + half_width)

    @property
    def sem(self) -> float:
        return self.sd / math.sqrt(2)

    @property
    def mdc95(self) -> float:
        return Z_95 * self.sd

    @property
    def limits_of_agreement(self) -> Interval:
        """Bland and Altman (1986)."""
        return Interval.around(self.bias, self.mdc95)


def lies_beyond(position: ArrayLike) -> np.ndarray:
    """Takes standardised changes. The slack keeps 0.4 - 0.1 from exceeding a threshold of 0.3."""
    return np.asarray(np.abs(position) > 1 + 1e-9)


def retest(changes: Floats) -> Retest | None:
    """None for too few controls, and for controls who all changed alike: any other change would be beyond that."""
    if len(changes) < FEWEST_CONTROLS or not varies(changes):
        return None
    driver = spread_driver(changes)
    return Retest(len(changes), float(changes.mean()), float(changes.std(ddof=1)), driver.without if driver else None)


def icc(first: Floats, second: Floats) -> Interval | None:
    """ICC(A,1): two-way, absolute agreement, one measurement (McGraw and Wong 1996), for two visits."""
    n = len(first)
    if n < FEWEST_CONTROLS or not varies(second - first):
        return None
    children = (first + second).var(ddof=1) / 2
    visits = n * (second - first).mean() ** 2 / 2
    error = (second - first).var(ddof=1) / 2
    value = (children - error) / (children + error + 2 * (visits - error) / n)
    a = 2 * value / (n * (1 - value))
    b = 1 + a * (n - 1)
    df = (a * visits + b * error) ** 2 / ((a * visits) ** 2 + (b * error) ** 2 / (n - 1))
    f_low, f_high = special.fdtri(n - 1, df, 1 - ALPHA / 2), special.fdtri(df, n - 1, 1 - ALPHA / 2)
    noise = 2 * visits + (n - 2) * error
    low = n * (children - f_low * error) / (f_low * noise + n * children)
    high = n * (f_high * children - error) / (noise + n * f_high * children)
    return Interval(float(value), float(low), float(high)) if np.isfinite([value, low, high]).all() else None


def flags_by_chance(verdicts: int) -> float:
    """How many of these verdicts would read "beyond" if nothing had changed."""
    return ALPHA * verdicts


def direction(*, pre: float, post: float, control: float) -> Literal["toward", "away"] | None:
    """Whether the child ended nearer to the control than they began. Neither is good or bad by itself."""
    before, after = abs(pre - control), abs(post - control)
    if math.isclose(before, after, abs_tol=1e-12):
        return None
    return "toward" if after < before else "away"
