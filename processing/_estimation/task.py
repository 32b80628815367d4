"""What a model is asked to estimate, and from what."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from processing._recording import Floats
from processing._text import Text

Values = Mapping[str, Floats]
"""Curves of 101 points and single numbers (arrays of one), by their catalogue key without the side."""


@dataclass(frozen=True, eq=False)
class Example:
    """One leg in one test. `traits` are words, such as the source of the angles; a new one draws a warning."""

    person: str
    values: Values
    traits: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Output:
    """One curve or number to estimate.

    `features` turns the inputs into (points, features) for the ridge regression. `needs` are the inputs that it cannot
    do without; those in `wants` are used if every training example has them. `frames` names the inputs of the
    network, which sees one point at a time. `summaries` are the numbers that are read off the curve.
    """

    key: str
    needs: tuple[str, ...]
    features: Callable[[Values], Floats]
    wants: tuple[str, ...] = ()
    frames: tuple[str, ...] = ()
    summaries: Callable[[Floats], dict[str, float]] = lambda curve: {}
    penalty: float = 10.0
    experimental: bool = False


@dataclass(frozen=True)
class Task:
    key: str
    label: Text
    outputs: tuple[Output, ...]
