from collections.abc import Iterable, Iterator
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage

_NAME = "plotly.min.js"


class PlotlyFinder(BaseFinder):
    """Offers the script that the plotly package ships as `plotly/plotly.min.js`, and nothing else of that package."""

    def check(self, **kwargs: Any) -> list[Any]:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        found = [str(settings.PLOTLY_FOLDER / _NAME)] if path == f"plotly/{_NAME}" else []
        return found[0] if found and not find_all else found

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterator[tuple[str, FileSystemStorage]]:
        storage = FileSystemStorage(settings.PLOTLY_FOLDER)
        storage.prefix = "plotly"  # type: ignore[attr-defined]
        yield _NAME, storage
