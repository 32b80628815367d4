"""Unit quaternions, scalar first, on whole arrays. Several times faster than SciPy's `Rotation` at our sizes."""

import numpy as np

from processing._recording import Floats

UP = np.array([0.0, 0.0, 1.0])


def multiply(first: Floats, second: Floats) -> Floats:
    """`first` ⊗ `second`: the rotation `second`, followed by `first`."""
    a, b, c, d = first.T
    w, x, y, z = second.T
    return np.array(
        [
            a * w - b * x - c * y - d * z,
            a * x + b * w + c * z - d * y,
            a * y - b * z + c * w + d * x,
            a * z + b * y - c * x + d * w,
        ]
    ).T


def inverse(quat: Floats) -> Floats:
    return quat * np.array([1.0, -1.0, -1.0, -1.0])


def rotate(quat: Floats, vectors: Floats) -> Floats:
    """Either argument may be a single one or a series."""
    w, x, y, z = np.ascontiguousarray(quat.T)
    a, b, c = np.ascontiguousarray(vectors.T)
    i, j, k = 2 * (y * c - z * b), 2 * (z * a - x * c), 2 * (x * b - y * a)
    return np.array([a + w * i + y * k - z * j, b + w * j + z * i - x * k, c + w * k + x * j - y * i]).T


def about_vertical(angle_rad: Floats | float) -> Floats:
    half = np.asarray(angle_rad) / 2
    zero = np.zeros_like(half)
    return np.array([np.cos(half), zero, zero, np.sin(half)]).T


def levelling(up: Floats) -> Floats:
    """The smallest rotation that takes the direction `up` to the z axis."""
    quat = np.array([np.linalg.norm(up) + up[2], up[1], -up[0], 0.0])
    size = np.linalg.norm(quat)
    return quat / size if size > 1e-9 else np.array([0.0, 1.0, 0.0, 0.0])
