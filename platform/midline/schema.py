"""What the database has been migrated to, which before an upgrade is not what the code has."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from midline.errors import CommandError

_LOCK = 0x6D69646C  # any number that nothing else in the database locks


def applied() -> list[tuple[str, str]]:
    return sorted(MigrationLoader(connection).applied_migrations)


def models() -> list[type[Model]]:
    """One for each table."""
    loader = MigrationLoader(connection)
    state = loader.project_state([key for key in loader.applied_migrations if key in loader.graph.nodes])
    every = state.apps.get_models(include_auto_created=True)
    return [model for model in every if model._meta.managed and not model._meta.proxy]


def is_behind() -> bool:
    known_required(applied(), what="The database")
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0, skip_checks=True)


def up_to_date_required() -> None:
    if is_behind():
        raise CommandError("The database is not ready for this version. Run `midline manage upgrade` first.")


def known_required(migrations: Iterable[tuple[str, str]], *, what: str) -> None:
    loader = MigrationLoader(None)
    known = {*loader.disk_migrations, *(key for one in loader.disk_migrations.values() for key in one.replaces)}
    if any(app in loader.migrated_apps and (app, name) not in known for app, name in migrations):
        raise CommandError(f"{what} was written by a newer Midline. Install that version or a later one.")


@contextmanager
def locked() -> Iterator[None]:
    """Machines that start together take turns."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    try:
        yield
    finally:
        connection.close()  # which releases it
