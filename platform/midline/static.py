"""The script that the plotly package ships, served by us."""

import base64
import hashlib
import re
from collections.abc import Iterable, Iterator
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage

_SCRIPT = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))


class PlotlyFinder(BaseFinder):
    """Offers it as `plotly/plotly.min.js`, and nothing else of that package."""

    def check(self, **kwargs: Any) -> list[Any]:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        found = [str(_SCRIPT)] if path == f"plotly/{_SCRIPT.name}" else []
        return found[0] if found and not find_all else found

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterator[tuple[str, FileSystemStorage]]:
        storage = FileSystemStorage(_SCRIPT.parent)
        storage.prefix = "plotly"  # type: ignore[attr-defined]
        yield _SCRIPT.name, storage


def plotly_style_hashes() -> list[str]:
    """The <style> elements that it adds, for the content security policy: one that starts empty, and one for maps."""
    styles = [b"", *re.findall(rb"textContent='(\.maplibregl[^']*)'", _SCRIPT.read_bytes())]
    return [f"'sha256-{base64.b64encode(hashlib.sha256(style).digest()).decode()}'" for style in styles]
