"""`midline restore`: into an installation with no accounts and no studies, embedded or external."""

import argparse
from pathlib import Path

from midline import installation
from midline.backup.reading import backup_restore
from midline.errors import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("backup", type=Path, metavar="FILE", help="a file that `midline backup` wrote")
    installation.add_data_dir_argument(parser)


def run(args: argparse.Namespace) -> None:
    if not args.backup.is_file():
        raise CommandError(f"There is no file {args.backup}.")
    with installation.database(installation.folder_choose(args.data_dir)):
        manifest = backup_restore(args.backup)
    files = sum(name.startswith("files/") for name in manifest["sha256"])
    print(f"Restored the backup of {manifest['created_at']}: the database and {files} files. Every hash matches.")
    if manifest["faulty_files"]:
        print(f"{len(manifest['faulty_files'])} files were missing or damaged already then; manifest.json lists them.")
