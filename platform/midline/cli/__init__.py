"""The `midline` command. Each subcommand is a module with `add_arguments` and `run`, imported only when asked for."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

from midline.errors import CommandError

__all__ = ["CommandError", "main"]

COMMANDS = {
    "serve": "run the web server, a worker and the embedded services",
    "analyze": "analyse one recording",
    "inspect": "show what a reader sees in a recording",
    "simulate": "write a simulated recording",
    "backup": "copy the database and the files into one archive",
    "restore": "load a backup into an empty installation",
    "manage": "run a Django management command",
}


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = argparse.ArgumentParser(prog="midline", description="Clinical gait studies with wearable sensors.")
    subparsers = parser.add_subparsers(dest="command", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        if argv and argv[0] == name:
            command = importlib.import_module(f"midline.cli.{name}")
            command.add_arguments(subparser)
    # Whatever follows `manage` is Django's to parse, options included.
    args = parser.parse_args(["manage", "--", *argv[1:]] if argv and argv[0] == "manage" else argv)
    try:
        status = command.run(args) or 0
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except CommandError as error:
        print(f"midline: {error}", file=sys.stderr)
        return 2
