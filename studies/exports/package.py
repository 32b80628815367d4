"""A snapshot's zip: its tables, and the files that describe and vouch for them."""

import csv
import hashlib
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import IO, Any

from django.utils.translation import gettext as _

from studies.exports.column import Column
from studies.exports.formats.text import csv_chunks
from studies.exports.frames import batched
from studies.exports.methods import methods_paragraph, settings_of
from studies.exports.query import Query
from studies.exports.tables import TABLES
from studies.models.snapshot import Snapshot

DESCRIPTOR, CHECKSUMS, ERASURES = "datapackage.json", "SHA256SUMS", "ERASED.txt"
Cells = dict[str, str]
_NEEDS_QUOTES = re.compile('[",\r\n]')


def member(name: str) -> zipfile.ZipInfo:
    """Without the time of writing."""
    info = zipfile.ZipInfo(name)
    info.compress_type, info.external_attr = zipfile.ZIP_DEFLATED, 0o100644 << 16
    return info


def json_bytes(document: Any) -> bytes:
    return json.dumps(document, indent=2, ensure_ascii=False).encode() + b"\n"


class _Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.files: dict[str, tuple[str, int]] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        digest, size = hashlib.sha256(), 0
        with self.archive.open(member(name), "w", force_zip64=name.endswith(".csv")) as file:
            for chunk in chunks:
                digest.update(chunk)
                size += file.write(chunk)
        self.files[name] = digest.hexdigest(), size

    def seal(self, descriptor: dict[str, Any]) -> None:
        for resource in descriptor["resources"]:
            digest, size = self.files[resource["path"]]
            resource |= {"hash": f"sha256:{digest}", "bytes": size}
        self.add(DESCRIPTOR, [json_bytes(descriptor)])
        self.add(CHECKSUMS, [f"{digest}  {name}\n".encode() for name, (digest, _size) in self.files.items()])


def package_write(query: Query, snapshot: Snapshot, file: IO[bytes]) -> None:
    """Call it inside `consistent_view`."""
    study, wide = query.access.study, replace(query, deidentify=True)
    parts = {name: (table, wide) for name, table in TABLES.items()}
    parts["changes-long"] = TABLES["changes"], replace(wide, layout="long")
    resources = []
    with zipfile.ZipFile(file, "w") as archive:
        package = _Package(archive)
        for name, (table, asked) in parts.items():
            columns = table.columns(asked)
            package.add(f"{name}.csv", csv_chunks(columns, table.frames(asked)))
            resources.append(_resource(name, str(table.description), columns))
        package.add("settings.json", [json_bytes(settings_of(wide))])
        package.add("methods.txt", [methods_paragraph(wide, snapshot).encode()])
        descriptor = {
            "profile": "tabular-data-package",
            "name": study.slug.lower(),
            "title": f"{study.name}: {snapshot.name}",
            "created": snapshot.created_at.isoformat(timespec="seconds"),
            "simulated": study.is_simulated,
            **({"sources": [{"title": study.credit}]} if study.credit else {}),
            "erasures": 0,
            "resources": resources,
        }
        package.seal(descriptor)


def _resource(name: str, description: str, columns: list[Column]) -> dict[str, Any]:
    fields = [
        {"name": column.name, "type": column.kind, "title": column.title, "description": str(column.definition)}
        | ({"constraints": {"enum": list(column.values)}} if column.values else {})
        for column in columns
    ]
    return {
        "profile": "tabular-data-resource",
        "name": name,
        "path": f"{name}.csv",
        "description": description,
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "dialect": {"delimiter": ",", "lineTerminator": "\n", "skipInitialSpace": False},
        "schema": {"fields": fields, "missingValues": [""]},
    }


def package_amend(old: IO[bytes], new: IO[bytes], amend: Callable[[Cells], Cells | None], *, erasures: int) -> bool:
    """Copies it with each row as `amend` returns it, or without the row. Returns whether any row differs.

    It rests on the zip alone, so that it works on one that an earlier version wrote.
    """
    changes: list[bool] = []

    def amended(cells: Cells) -> Cells | None:
        result = amend(cells)
        if result != cells and not changes:
            changes.append(True)
        return result

    with zipfile.ZipFile(old) as source, zipfile.ZipFile(new, "w") as archive:
        package = _Package(archive)
        for name in source.namelist():
            with source.open(name) as file:
                if name.endswith(".csv"):
                    package.add(name, _rows_amended(file, amended))
                elif name not in (DESCRIPTOR, CHECKSUMS, ERASURES):
                    package.add(name, iter(partial(file.read, 2**20), b""))
        notice = _(
            "This snapshot has changed since it was frozen, because data were erased. Children erased: %(count)s. "
            "Their rows are gone. The counts in methods.txt and the controls' pooled figures are as they were."
        ) % {"count": erasures}
        package.add(ERASURES, [f"{notice}\n".encode()])
        package.seal(json.loads(source.read(DESCRIPTOR)) | {"erasures": erasures, "description": notice})
    return bool(changes)


def _rows_amended(file: IO[bytes], amend: Callable[[Cells], Cells | None]) -> Iterator[bytes]:
    reader = csv.DictReader(io.TextIOWrapper(file, encoding="utf-8", newline=""))
    yield ",".join(reader.fieldnames or ()).encode() + b"\n"
    for rows in batched(filter(None, map(amend, reader)), 1000):
        yield "".join(",".join(map(_quoted, row.values())) + "\n" for row in rows).encode()


def _quoted(cell: str) -> str:
    """As polars does it, so that the other rows keep their bytes."""
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
