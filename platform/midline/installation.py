"""What the commands that need the database share: finding the installation, and getting its database to answer."""

import argparse
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import django
from django.db import OperationalError, connection

from midline import environment
from midline.embedded import postgres
from midline.embedded.process import orphans_stop
from midline.errors import CommandError
from midline.folder import DataFolder, FolderInUse


def add_data_dir_argument(parser: argparse.ArgumentParser) -> None:
    summary = "the data folder (default: MIDLINE_DATA_DIR, or else ~/.local/share/midline)"
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help=summary)


def folder_choose(data_dir: Path | None) -> DataFolder:
    """Call it before Django reads its settings. Child processes inherit the choice."""
    if data_dir:
        os.environ["MIDLINE_DATA_DIR"] = str(data_dir)
    folder = DataFolder.configured()
    os.environ["MIDLINE_DATA_DIR"] = str(folder.path)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "midline.settings")
    return folder


@contextmanager
def database(folder: DataFolder) -> Iterator[None]:
    """Sets Django up. An embedded database that no server is running is run for as long as it is needed."""
    with ExitStack() as stack:
        if not environment.text("DATABASE_URL"):
            try:
                stack.enter_context(folder.locked())
            except FolderInUse:
                pass
            else:
                orphans_stop(folder)
                stack.enter_context(postgres.running(folder))
        django_connect()
        stack.callback(connection.close)
        yield


def django_connect() -> None:
    django.setup()
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise CommandError(f"The database does not answer: {str(error).splitlines()[0]}") from error
