"""`midline backup`: works whether or not Midline is running."""

import argparse
from pathlib import Path

from midline import environment, installation, schema
from midline.backup.writing import backup_name, backup_write
from midline.errors import CommandError
from midline.folder import private_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    summary = "a new file, or a folder to put it in (default: backups/ in the data folder)"
    parser.add_argument("target", nargs="?", type=Path, metavar="FILE", help=summary)
    installation.add_data_dir_argument(parser)


def run(args: argparse.Namespace) -> None:
    folder = installation.folder_choose(args.data_dir)
    if not environment.text("DATABASE_URL") and not folder.cluster.exists():
        raise CommandError(f"There is no Midline installation in {folder.path}. Name yours with --data-dir.")
    target = args.target or private_folder(folder.backups)
    path = target / backup_name("midline") if target.is_dir() else target
    if path.exists():
        raise CommandError(f"{path} exists already. Choose another name.")
    with installation.database(folder):
        if not schema.applied():
            raise CommandError("The database is empty, so there is nothing to back up.")
        faulty = backup_write(path)["faulty_files"]
    print(path)
    if faulty:
        raise CommandError(
            f"The backup was written, but {len(faulty)} stored files are missing or damaged, such as {faulty[0]}. "
            "Its manifest.json lists them; take them from an earlier backup."
        )
