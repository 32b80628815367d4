"""Searches within each of many stretches of a series at once."""

import numpy as np

from processing._engine.series import Indexes, Mask
from processing._recording import Floats


class Segments:
    """Stretches that tile a series: each runs from one of `starts`, which rise from 0, to the next."""

    def __init__(self, starts: Indexes, samples: int) -> None:
        self.starts = starts
        self.sizes = np.diff(starts, append=samples)
        self.index = np.arange(samples)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """From one value a stretch to one a sample."""
        return np.repeat(values, self.sizes, axis=0)

    def max(self, values: Floats) -> Floats:
        return np.maximum.reduceat(values, self.starts)

    def count(self, mask: Mask) -> Indexes:
        return np.add.reduceat(mask, self.starts, dtype=np.intp)

    def first(self, mask: Mask) -> Indexes:
        """The stretch's last sample if none is true."""
        found = np.minimum.reduceat(np.where(mask, self.index, len(mask)), self.starts)
        return np.minimum(found, self.starts + self.sizes - 1)

    def last(self, mask: Mask) -> Indexes:
        """The stretch's first sample if none is true."""
        return np.maximum(np.maximum.reduceat(self.index * mask, self.starts), self.starts)

    def argmax(self, values: Floats) -> Indexes:
        return self.first(values == self.spread(self.max(values)))

    def after(self, positions: Indexes | Floats) -> Mask:
        """The samples from each stretch's position on."""
        return self.index >= self.spread(positions)

    def before(self, positions: Indexes) -> Mask:
        """The samples up to and including each stretch's position."""
        return self.index <= self.spread(positions)

    def between(self, first: Indexes, last: Indexes) -> Mask:
        return self.after(first) & self.before(last)

    def relative(self, values: Floats) -> Floats:
        """As shares of each stretch's highest value."""
        return values / self.spread(np.maximum(self.max(values), 1e-9))

    def falls_through(self, values: Floats, level: float) -> Floats:
        """Where each stretch is last at `level`, to a fraction of a sample."""
        last = self.last(values >= level)
        here, following = values[last], values[np.minimum(last + 1, len(values) - 1)]
        fraction: Floats = np.clip((here - level) / np.maximum(here - following, 1e-9), 0, 1)
        return fraction + last


def norm(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
