import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from midline import schema
from midline.backup import CHUNK, FORMAT, MANIFEST, copy_target
from midline.errors import CommandError

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, TypeError, ValueError)


def backup_restore(path: Path) -> dict[str, Any]:
    """Returns the manifest. The rows come last and in one transaction, so a restore that failed can be run again."""
    with _verified(path) as (archive, manifest), schema.locked():
        migrations = [(app, name) for app, name in manifest["migrations"]]
        schema.known_required(migrations, what="This backup")
        _empty_required()
        for member, sha256 in manifest["sha256"].items():
            if member.startswith("files/"):
                _store(archive, member, sha256)
        with transaction.atomic():
            _rebuild_schema(migrations)
            _load_rows(archive, manifest)
        schema.migrate()
    return manifest


@contextmanager
def _verified(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    """Checks every hash before anything is written."""
    try:
        archive = zipfile.ZipFile(path)
        manifest = json.loads(archive.read(MANIFEST))
        if manifest["format"] > FORMAT:
            raise CommandError("This backup was written by a newer Midline. Install that version or a later one.")
        members = {*archive.namelist(), *manifest["sha256"], *(f"tables/{name}" for name in manifest["tables"])}
        for member in sorted(members - {MANIFEST}):
            if _sha256(archive.open(member)) != manifest["sha256"][member]:
                raise CommandError(f"The backup is damaged: {member} does not match its hash. Nothing was restored.")
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from error
    except _DAMAGE as error:
        raise CommandError(f"{path} is damaged, or is not a Midline backup. Nothing was restored.") from error
    with archive:
        yield archive, manifest


def _empty_required() -> None:
    for model in schema.models():
        if model._meta.label in ("studies.User", "studies.Study") and model._base_manager.exists():
            raise CommandError("This installation already has accounts or studies. Restore into an empty one.")


def _store(archive: zipfile.ZipFile, member: str, sha256: str) -> None:
    """Never replaces a file that differs: the store may be that of a running installation."""
    name = member.removeprefix("files/")
    try:
        if not default_storage.exists(name):
            with archive.open(member) as content:
                default_storage.save(name, File(content))
        stored_sha256 = _sha256(default_storage.open(name))
    except OSError as error:
        raise CommandError(f"The file {name} could not be stored: {error.strerror}.") from error
    if stored_sha256 != sha256:
        raise CommandError(f"The store's file {name} differs from the backup's. Move it away, and restore again.")


def _rebuild_schema(migrations: list[tuple[str, str]]) -> None:
    with connection.cursor() as cursor:
        for table in [*(model._meta.db_table for model in schema.models()), "django_migrations"]:
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)} CASCADE")
    executor = MigrationExecutor(connection)
    for key in migrations:
        # One by one, since a plan for several targets takes an early one as the wish to go back to it.
        if key in executor.loader.graph.nodes and key not in executor.loader.applied_migrations:
            executor.migrate([key])
            executor.loader.build_graph()


def _load_rows(archive: zipfile.ZipFile, manifest: dict[str, Any]) -> None:
    """With our triggers off, since these rows are history rather than changes. Keys and checks stay on."""
    tables = {name: names for name, names in manifest["tables"].items() if archive.getinfo(f"tables/{name}").file_size}
    quoted = [connection.ops.quote_name(model._meta.db_table) for model in schema.models()]
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED")  # ALTER wants none pending
        cursor.execute("; ".join(f"ALTER TABLE {table} DISABLE TRIGGER USER" for table in quoted))
        cursor.execute("; ".join(f"DELETE FROM {table}" for table in quoted))
        for name, columns in tables.items():
            with (
                archive.open(f"tables/{name}") as rows,
                cursor.copy(f"COPY {copy_target(name, columns)} FROM STDIN") as copy,
            ):
                while chunk := rows.read(CHUNK):
                    copy.write(chunk)
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute("; ".join(f"ALTER TABLE {table} ENABLE TRIGGER USER" for table in quoted))
        for sequence, value in manifest["sequences"].items():
            cursor.execute("SELECT setval(to_regclass(quote_ident(%s)), %s)", [sequence, value])
        cursor.execute("; ".join(f"ANALYZE {table}" for table in quoted))


def _sha256(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    with file:
        while chunk := file.read(CHUNK):
            digest.update(chunk)
    return digest.hexdigest()
