import datetime
import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import FileField

from midline.backup import CHUNK, FORMAT, MANIFEST
from midline.errors import CommandError
from midline.folder import sync

# A restored installation has everybody sign in again.
_WITHOUT_ROWS = {"django_session"}


def backup_write(path: Path) -> dict[str, Any]:
    """Returns the manifest. The file has mode 0600, and appears under its name only when it is whole."""
    try:
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=f"{path.name}.", suffix=".part", delete=False) as file:
            try:
                manifest = _write_until_stable(file)
                file.flush()
                os.fsync(file.fileno())
                Path(file.name).replace(path)
            finally:
                Path(file.name).unlink(missing_ok=True)
        sync(path.parent)
    except OSError as error:
        raise CommandError(f"The backup could not be written to {path}: {error.strerror}.") from error
    return manifest


def _write_until_stable(file: IO[bytes]) -> dict[str, Any]:
    """A file that is erased while we copy is missing though our snapshot names it. A newer snapshot does not."""
    missing_before: set[str] = set()
    while True:
        file.seek(0)
        file.truncate()
        manifest = _write(file)
        if set(manifest["missing_files"]) <= missing_before:
            return manifest
        missing_before = set(manifest["missing_files"])


def _write(file: IO[bytes]) -> dict[str, Any]:
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            cursor.execute("SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3")
            loader = MigrationLoader(connection)
            applied = sorted(loader.applied_migrations)
            # The models as the database has them, which before an upgrade is not as the code has them.
            state = loader.project_state([key for key in applied if key in loader.graph.nodes])
            models = [model for model in state.apps.get_models(include_auto_created=True) if model._meta.managed]
            tables = {
                model._meta.db_table: [f.column for f in model._meta.local_concrete_fields if not f.generated]
                for model in models
                if not model._meta.proxy and model._meta.db_table not in _WITHOUT_ROWS
            }
            hashes = dict(_add(archive, f"tables/{name}", _rows(name, columns)) for name, columns in tables.items())
            cursor.execute("SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()")
            sequences = {name: value for name, value in cursor.fetchall() if value and "migrations_id" not in name}
            names = _file_names(models)
        missing = []
        for name in names:
            try:
                with default_storage.open(name) as stored:
                    hashes.update([_add(archive, f"files/{name}", stored.chunks(CHUNK))])
            except FileNotFoundError:
                missing.append(name)
        manifest = {
            "format": FORMAT,
            "midline": version("midline"),
            "created_at": datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
            "migrations": applied,
            "tables": tables,
            "sequences": sequences,
            "sha256": hashes,
            "missing_files": missing,
        }
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _rows(table: str, columns: list[str]) -> Iterator[bytes]:
    with connection.cursor() as cursor, cursor.copy(f"COPY {copy_target(table, columns)} TO STDOUT") as copy:
        yield from copy


def copy_target(table: str, columns: list[str]) -> str:
    quote = connection.ops.quote_name
    return f"{quote(table)} ({', '.join(map(quote, columns))})"


def _file_names(models: list[Any]) -> list[str]:
    """Rows of history are passed over: they can name files that are gone."""
    names: set[str] = set()
    for model in models:
        fields = model._meta.local_concrete_fields
        if not any(field.name == "pgh_id" for field in fields):
            for field in fields:
                if isinstance(field, FileField):
                    names.update(model._base_manager.values_list(field.name, flat=True))
    return sorted(filter(None, names))


def _add(archive: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> tuple[str, str]:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return name, digest.hexdigest()
