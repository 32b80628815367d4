"""Where uploaded files are kept. They have no address: only a view that has checked access hands them out."""

from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import FileSystemStorage

from midline.folder import sync


class DurableStorage(FileSystemStorage):
    """Returns from `save` only once the bytes and their name are on the disk."""

    def _save(self, name: str, content: "File[Any]") -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            path = Path(self.path(name))
            for part in (path, *path.parents[: len(Path(name).parts)]):
                sync(part)
        except OSError:
            self.delete(name)  # half a file would only keep a full disk full
            raise
        return name
