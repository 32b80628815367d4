"""What `analyze` and `inspect` share: their file arguments, and how a refusal ends the command."""

import argparse
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from midline.cli import CommandError
from processing._errors import InputError, NeedsInput
from processing._findings import Finding

_OPTIONS = {"rate_hz": "--rate HZ", "placement": "--place LABEL=SITE", "columns": "--column HEADER=MEANING"}


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="the files, zip or folder of one recording")
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("--rate", metavar="HZ", help="samples per second, for files that do not say")
    parser.add_argument(
        "--column", action="append", default=[], metavar="HEADER=MEANING", help="such as ax=lumbar_acc_x, or t=time_s"
    )


def positive(value: str | None, option: str) -> float | None:
    """An option's number, with a point or a comma."""
    if value is None:
        return None
    try:
        number = float(value.replace(",", "."))
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise CommandError(f"{option} takes a number above zero, not {value!r}.")
    return number


def pairs(values: Iterable[str], kind: str) -> dict[str, str]:
    """The `NAME=VALUE` options that answer one kind of question."""
    answers = {}
    for value in values:
        subject, _, answer = value.rpartition("=")
        if not subject.strip() or not answer.strip():
            raise CommandError(f"Write {_OPTIONS[kind]}, not {value!r}.")
        answers[subject.strip()] = answer.strip()
    return answers


@contextmanager
def refusals() -> Iterator[None]:
    """Turn a refusal into one line, and a question into the option that answers it."""
    try:
        yield
    except NeedsInput as error:
        options = " and ".join(dict.fromkeys(_OPTIONS[question.kind] for question in error.questions))
        raise CommandError(f"{printable(str(error.text)).rstrip('.')} (answer with {options}).") from None
    except InputError as error:
        raise CommandError(printable(str(error.text))) from None


def printable(text: str) -> str:
    """Labels come from files, and must neither break the line nor steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def print_findings(findings: Iterable[Finding]) -> None:
    for finding in findings:
        print(f"  {finding.severity}: {printable(finding.message)}")
