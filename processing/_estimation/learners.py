"""Three ways from inputs (examples, points, features) to curves (examples, points). Weights are plain arrays."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import minimize

from processing._recording import Floats

Weights = dict[str, Floats]

_NEIGHBOUR_POINTS = 2.0
_STARTS = 3
_ITERATIONS = 80
_MOST_FRAMES = 3000
_VALIDATION_SHARE = 0.15


def fit_mean(targets: Floats) -> Weights:
    return {"mean": targets.mean(axis=0)}


def fit_ridge(inputs: Floats, targets: Floats, penalty: float) -> Weights:
    """The mean curve plus a correction at each point, on standardised inputs.

    Each point borrows from its neighbours, since a child's timing differs from the mean by a few percent.
    """
    centre, scale = inputs.mean(axis=0), inputs.std(axis=0)
    scale = np.where(scale > 1e-9, np.maximum(scale, 0.05 * scale.mean(axis=0)), 1e12)
    x, mean = (inputs - centre) / scale, targets.mean(axis=0)
    gram, moment = (
        gaussian_filter1d(sums, _NEIGHBOUR_POINTS, axis=0)
        for sums in (np.einsum("npi,npj->pij", x, x), np.einsum("npi,np->pi", x, targets - mean))
    )
    slopes = np.linalg.solve(gram + penalty * np.eye(x.shape[2]), moment[..., None])[..., 0]
    return {"mean": mean, "centre": centre, "slopes": slopes / scale}


def fit_network(inputs: Floats, targets: Floats, people: NDArray[np.str_]) -> Weights:
    """Osateerakun 2021: one frame in, one value out, through twice as many tanh units as inputs, all scaled to ±1.

    It is fitted by L-BFGS. Stopping and the choice among the starts are judged on training people held out for that.
    """
    random = np.random.default_rng(0)
    names = random.permutation(np.unique(people))
    held = np.isin(people, names[: max(1, round(_VALIDATION_SHARE * len(names)))])
    frames = np.concatenate([inputs, targets[..., None]], axis=2)
    low, high = frames.min(axis=(0, 1)), frames.max(axis=(0, 1))
    middle, half = (high + low) / 2, np.maximum((high - low) / 2, 1e-9)
    train, check = (
        random.permutation(((frames[part] - middle) / half).reshape(-1, len(low)))[:_MOST_FRAMES]
        for part in (~held, held)
    )
    width = inputs.shape[2]
    visited: list[Floats] = []

    def keep(flat: Floats) -> None:
        visited.append(flat.copy())

    for _ in range(_STARTS):
        visited.append(random.normal(0, width**-0.5, 2 * width * (width + 2) + 1))
        minimize(_loss, visited[-1], (train,), "L-BFGS-B", jac=True, callback=keep, options={"maxiter": _ITERATIONS})
    best = min(visited, key=lambda flat: float(((_forward(flat, check[:, :-1])[1] - check[:, -1]) ** 2).mean()))
    return {"network": best, "middle": middle, "half": half}


def predict(weights: Weights, inputs: Floats) -> Floats:
    if "network" in weights:
        middle, half = weights["middle"], weights["half"]
        return _forward(weights["network"], (inputs - middle[:-1]) / half[:-1])[1] * half[-1] + middle[-1]
    if "slopes" in weights:
        return weights["mean"] + ((inputs - weights["centre"]) * weights["slopes"]).sum(axis=2)
    return np.tile(weights["mean"], (len(inputs), 1))


def _layers(flat: Floats, width: int) -> tuple[Floats, Floats, Floats, Floats]:
    first, first_bias, second, second_bias = np.split(flat, np.cumsum([2 * width * width, 2 * width, 2 * width]))
    return first.reshape(width, -1), first_bias, second, second_bias


def _forward(flat: Floats, x: Floats) -> tuple[Floats, Floats]:
    first, first_bias, second, second_bias = _layers(flat, x.shape[-1])
    hidden = np.tanh(x @ first + first_bias)
    return hidden, hidden @ second + second_bias


def _loss(flat: Floats, frames: Floats) -> tuple[float, Floats]:
    """The mean squared error and its gradient. The last column is the target."""
    x = frames[:, :-1]
    hidden, output = _forward(flat, x)
    error = output - frames[:, -1]
    back = np.outer(error, _layers(flat, x.shape[1])[2]) * (1 - hidden * hidden)
    gradient = np.concatenate([(x.T @ back).ravel(), back.sum(axis=0), error @ hidden, [error.sum()]])
    return float((error * error).mean()), 2 * gradient / len(x)
