"""`midline manage`: Django's management commands, with the embedded database at hand."""

import argparse
from contextlib import ExitStack

from django.core.management import execute_from_command_line

from midline import installation

_WITHOUT_DATABASE = {"help", "--help", "-h", "version", "check", "compilemessages", "makemessages", "spectacular"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("arguments", nargs="*")


def run(args: argparse.Namespace) -> None:
    parser = argparse.ArgumentParser(prog="midline manage", add_help=False, allow_abbrev=False)
    installation.add_data_dir_argument(parser)
    ours, arguments = parser.parse_known_args(args.arguments)
    folder = installation.folder_choose(ours.data_dir)
    offline = not arguments or (arguments[0] in _WITHOUT_DATABASE and "--database" not in arguments)
    with ExitStack() as stack:
        if arguments[:1] in (["web"], ["worker"]):  # they fork, and a fork that ended would stop the database
            installation.django_connect()
        elif not offline:
            stack.enter_context(installation.database(folder))
        execute_from_command_line([parser.prog, *arguments])
