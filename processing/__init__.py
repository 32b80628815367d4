"""Gait analysis from wearable sensors. Only the names in `__all__` are public.

result = processing.analyze(processing.read("walk.h5"), height_m=1.3)
result.parameters["cadence"]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from processing._analysis import analyze
    from processing._errors import InputError, NeedsInput
    from processing._readers import read
    from processing._recording import Recording
    from processing._result import Result
    from processing._settings import Settings

__all__ = ["InputError", "NeedsInput", "Recording", "Result", "Settings", "analyze", "read"]

_HOMES = {
    "InputError": "_errors",
    "NeedsInput": "_errors",
    "Recording": "_recording",
    "Result": "_result",
    "Settings": "_settings",
    "analyze": "_analysis",
    "read": "_readers",
}


def __getattr__(name: str) -> Any:
    """Load a name on first use, so that a web process which needs only the catalogue does not load SciPy."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
