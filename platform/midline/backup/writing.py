import datetime
import hashlib
import json
import zipfile
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import FileField, Model

from midline import schema
from midline.backup import CHUNK, FORMAT, MANIFEST, copy_target
from midline.errors import CommandError
from midline.folder import private_file

# In a restored installation everybody signs in again.
_LEFT_OUT = {"django_session"}


def backup_name(occasion: str) -> str:
    return f"{occasion}-{datetime.datetime.now(datetime.UTC):%Y%m%dT%H%M%SZ}.zip"


def backup_write(path: Path) -> dict[str, Any]:
    """Returns the manifest. Its `faulty_files` are missing from the store, or are no longer as they were uploaded."""
    try:
        with private_file(path) as file:
            return _write_until_stable(file)
    except OSError as error:
        raise CommandError(f"The backup could not be written to {path}: {error.strerror}.") from error


def _write_until_stable(file: IO[bytes]) -> dict[str, Any]:
    """A file that is erased while we copy is missing though our snapshot names it. A newer snapshot does not."""
    faulty: set[str] = set()
    while True:
        file.seek(0)
        file.truncate()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            manifest, files = _add_database(archive)
            manifest["faulty_files"] = [
                name for name, sha256 in files.items() if not _add_file(archive, name, sha256, manifest["sha256"])
            ]
            archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
        if set(manifest["faulty_files"]) <= faulty:
            return manifest
        faulty = set(manifest["faulty_files"])


def _add_database(archive: zipfile.ZipFile) -> tuple[dict[str, Any], dict[str, str | None]]:
    """All rows are of one moment. Files never change and are stored before their rows, so they can follow later."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute("SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3")
        models = schema.models()
        tables = {model._meta.db_table: _columns(model) for model in models if model._meta.db_table not in _LEFT_OUT}
        hashes = {f"tables/{name}": _add(archive, f"tables/{name}", _rows(name, tables[name])) for name in tables}
        cursor.execute(
            """SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()
            AND last_value IS NOT NULL AND sequencename <> 'django_migrations_id_seq'"""
        )
        manifest = {
            "format": FORMAT,
            "midline": version("midline"),
            "created_at": datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
            "sequences": dict(cursor.fetchall()),
            "migrations": schema.applied(),
            "tables": tables,
            "sha256": hashes,
        }
        return manifest, _stored_files(models)


def _columns(model: type[Model]) -> list[str]:
    return [str(field.column) for field in model._meta.local_concrete_fields if not field.generated]


def _rows(table: str, columns: list[str]) -> Iterator[bytes]:
    with connection.cursor() as cursor, cursor.copy(f"COPY {copy_target(table, columns)} TO STDOUT") as copy:
        yield from copy


def _stored_files(models: list[type[Model]]) -> dict[str, str | None]:
    """Each name, with the hash from its upload where there is one. Rows of history can name files that are gone."""
    files: dict[str, str | None] = {}
    for model in models:
        rows = model._base_manager
        if model._meta.db_table == "studies_recordingfile":
            files.update(rows.values_list("file", "sha256"))
        elif "pgh_id" not in _columns(model):
            for field in model._meta.local_concrete_fields:
                if isinstance(field, FileField):
                    files = dict.fromkeys(rows.values_list(field.name, flat=True)) | files
    return {name: sha256 for name, sha256 in files.items() if name}


def _add_file(archive: zipfile.ZipFile, name: str, sha256: str | None, hashes: dict[str, str]) -> bool:
    """Says whether the file was as it should be."""
    try:
        with default_storage.open(name) as stored:
            hashes[f"files/{name}"] = _add(archive, f"files/{name}", stored.chunks(CHUNK))
    except FileNotFoundError:
        return False
    return sha256 in (None, hashes[f"files/{name}"])


def _add(archive: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()
