from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.core.files import File

from studies.engine_inputs import name_on_disk


@contextmanager
def on_disk(file: "File[Any]") -> Iterator[Path]:
    """An uploaded file under its own name, for as long as a reader looks at it."""
    with TemporaryDirectory(prefix="midline-") as folder:
        path = Path(folder, name_on_disk(file.name or ""))
        with path.open("wb") as copy:
            copy.writelines(file.chunks())
        yield path
