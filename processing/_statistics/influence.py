"""Results that rest on one child."""

import math
from dataclasses import dataclass

import numpy as np

from processing._recording import Floats
from processing._statistics.intervals import ALPHA, t_critical, varies

FEWEST_CHILDREN = 4
CORRELATION_SHIFT = 0.3


@dataclass(frozen=True)
class Driver:
    """Which child it is, and the result without them."""

    index: int
    without: float


@dataclass(frozen=True)
class Correlation:
    r: float
    driver: Driver | None


def mean_driver(values: Floats) -> Driver | None:
    """The child who is an outlier among the rest, and moves their mean by more than its standard error.

    The outlier test is Bonferroni's on the deleted residual, so one in twenty normal samples has one by chance.
    """
    outlier = _outlier(values)
    if outlier is None:
        return None
    rest = np.delete(values, outlier)
    moved = abs(values.mean() - rest.mean()) > rest.std(ddof=1) / math.sqrt(len(rest))
    return Driver(outlier, float(rest.mean())) if moved else None


def spread_driver(values: Floats) -> Driver | None:
    """The outlier without whom the SD would be at least a quarter smaller."""
    outlier = _outlier(values)
    if outlier is None:
        return None
    without = float(np.delete(values, outlier).std(ddof=1))
    return Driver(outlier, without) if without <= 0.75 * values.std(ddof=1) else None


def correlation(x: Floats, y: Floats) -> Correlation | None:
    """Pearson's r over children (rows) and their visits (columns). A child is left out with all their visits."""
    if len(x) < FEWEST_CHILDREN or not (varies(x.ravel()) and varies(y.ravel())):
        return None
    x, y = x - x.mean(), y - y.mean()
    sums = np.stack([np.ones_like(x), x, y, x * x, y * y, x * y]).sum(axis=2)
    total = sums.sum(axis=1, keepdims=True)
    r, without = float(_pearson(total)[0]), np.nan_to_num(_pearson(total - sums))
    index = int(np.abs(without - r).argmax())
    drives = abs(without[index] - r) >= CORRELATION_SHIFT
    return Correlation(r, Driver(index, float(without[index])) if drives else None)


def _pearson(sums: Floats) -> Floats:
    n, x, y, xx, yy, xy = sums
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.clip((n * xy - x * y) / np.sqrt((n * xx - x**2) * (n * yy - y**2)), -1, 1)


def _outlier(values: Floats) -> int | None:
    n = len(values)
    if n < FEWEST_CHILDREN or not varies(values):
        return None
    index = int(np.abs(values - values.mean()).argmax())
    rest = np.delete(values, index)
    limit = t_critical(n - 2, ALPHA / n) * rest.std(ddof=1) * math.sqrt(1 + 1 / (n - 1))
    return index if abs(values[index] - rest.mean()) > limit else None
