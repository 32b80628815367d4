"""Walks and strides from contacts and turns."""

import numpy as np

from processing._result import Contact, Stride, Turn, Walk


def walks_and_strides(contacts: list[Contact], turns: list[Turn], step_s: float) -> tuple[list[Walk], list[Stride]]:
    t = np.array([c.t for c in contacts])
    edges = [-1.0, *(x for turn in turns for x in (turn.start, turn.end)), np.inf]
    walks = [
        Walk(float(max(a, t[0])), float(min(b, t[-1])))
        for a, b in zip(edges[::2], edges[1::2])
        if ((t > a) & (t < b)).sum() >= 3
    ]
    strides = []
    for i in range(len(t) - 2):
        if t[i + 2] - t[i] < 3.5 * step_s and contacts[i].side == contacts[i + 2].side:
            walk = next((k for k, w in enumerate(walks) if w.start <= t[i] and t[i + 2] <= w.end), None)
            steady = bool(walk is not None and 0 < i < len(t) - 3 and abs((t[i + 2] - t[i]) / step_s - 2) < 0.4)
            strides.append(Stride(float(t[i]), float(t[i + 2]), contacts[i].side, walk, steady))
    return walks, strides
