"""Bringing the database to this version of Midline."""

import datetime
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from midline.backup.writing import backup_write
from midline.errors import CommandError
from midline.folder import DataFolder, private_folder

_SCHEMA_LOCK = 0x6D69646C  # any number that nothing else in the database locks


def upgrade(folder: DataFolder) -> None:
    """If the backup fails, nothing is migrated."""
    with schema_lock():
        executor = MigrationExecutor(connection)
        known_required(executor.loader.applied_migrations, what="The database")
        if _pending(executor) and any(app == "studies" for app, _ in executor.loader.applied_migrations):
            now = datetime.datetime.now(datetime.UTC)
            path = private_folder(folder.backups) / f"before-upgrade-{now:%Y%m%dT%H%M%SZ}.zip"
            print(f"Upgrading the database, after a backup to {path}", flush=True)
            backup_write(path)
        call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def up_to_date_required() -> None:
    executor = MigrationExecutor(connection)
    known_required(executor.loader.applied_migrations, what="The database")
    if _pending(executor):
        raise CommandError("The database is not ready for this version. Run `midline manage upgrade` first.")


def known_required(migrations: Iterable[tuple[str, str]], *, what: str) -> None:
    loader = MigrationLoader(None)
    known = {*loader.disk_migrations, *(key for one in loader.disk_migrations.values() for key in one.replaces)}
    if any(app in loader.migrated_apps and (app, name) not in known for app, name in migrations):
        raise CommandError(f"{what} was written by a newer Midline. Install that version or a later one.")


@contextmanager
def schema_lock() -> Iterator[None]:
    """Machines that start together take turns."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_SCHEMA_LOCK])
    try:
        yield
    finally:
        connection.close()  # which releases it


def _pending(executor: MigrationExecutor) -> bool:
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
