"""How far a child is from the controls: in several parameters at once, and over the gait cycle. All exploratory."""

from dataclasses import dataclass

import numpy as np

from processing._recording import Floats
from processing._statistics.intervals import varies
from processing._statistics.yardstick import FEWEST_CONTROLS


@dataclass(frozen=True, eq=False)
class Spread:
    """Mean and SD over `n` controls, for each parameter or each point of a curve."""

    n: int | Floats
    mean: Floats
    sd: Floats

    def z(self, values: Floats) -> Floats:
        """NaN where the controls do not vary."""
        return (values - self.mean) / np.where(self.sd > 1e-9 * np.maximum(1, np.abs(self.mean)), self.sd, np.nan)

    def without(self, member: Floats) -> "Spread":
        """The others' spread, so that a control is not measured against itself. NaN marks where it had no part."""
        n, deviation = self.n - np.isfinite(member).astype(float), np.nan_to_num(member - self.mean)
        squares = self.sd**2 * (self.n - 1)
        left = squares - deviation**2 * self.n / n
        return Spread(n, self.mean - deviation / n, np.sqrt(np.where(left > 1e-12 * squares, left, 0) / (n - 1)))


@dataclass(frozen=True, eq=False)
class Score:
    """The root mean square of the z-scores, about 1 for a typical control. `shares` add up to 1."""

    distance: float
    shares: Floats


@dataclass(frozen=True, eq=False)
class Components:
    """The first two principal components of standardised parameters. `loadings` has a row for each component."""

    spread: Spread
    loadings: Floats
    explained: Floats

    def project(self, rows: Floats) -> Floats:
        return np.nan_to_num(self.spread.z(rows)) @ self.loadings.T


@dataclass(frozen=True)
class Similarity:
    """`shape` is Pearson's r, `distance` the RMS difference, `inside` the share of the cycle within one SD."""

    shape: float | None
    distance: float
    inside: float


def spread_of(rows: Floats) -> Spread | None:
    """Takes a row for each child."""
    if len(rows) < FEWEST_CONTROLS:
        return None
    return Spread(len(rows), rows.mean(axis=0), rows.std(axis=0, ddof=1))


def distances(z: Floats) -> Floats:
    """For each row. NaN if any parameter is missing: scores over different parameters would not compare."""
    return np.sqrt(np.mean(z**2, axis=1)) if z.shape[1] >= 2 else np.full(len(z), np.nan)


def score(z: Floats) -> Score | None:
    distance = float(distances(z[None])[0])
    if not np.isfinite(distance):
        return None
    return Score(distance, z**2 / (z @ z) if distance else np.zeros(len(z)))


def components(rows: Floats) -> Components | None:
    """Each component's largest loading is made positive, so that a plot does not flip as children are added."""
    spread = spread_of(rows)
    if spread is None or np.isfinite(spread.z(rows[0])).sum() < 2:
        return None
    _, singular, axes = np.linalg.svd(np.nan_to_num(spread.z(rows)), full_matrices=False)
    signs = np.sign(axes[[0, 1], np.abs(axes[:2]).argmax(axis=1)])
    return Components(spread, axes[:2] * signs[:, None], singular[:2] ** 2 / (singular @ singular))


def similarity(curve: Floats, controls: Spread) -> Similarity:
    difference = curve - controls.mean
    shape = float(np.corrcoef(curve, controls.mean)[0, 1]) if varies(curve) and varies(controls.mean) else None
    return Similarity(shape, float(np.sqrt(np.mean(difference**2))), float(np.mean(np.abs(difference) <= controls.sd)))
