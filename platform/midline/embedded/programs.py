"""Finds a server that the machine already has. Such a build gets its distribution's security updates."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

BARE_ENVIRONMENT = {"PATH": os.defpath, "LC_ALL": "C"}
"""None of our secrets, and no PG* variable."""


def installed(name: str, major_version: int, *, also_in: Sequence[str] = (), **account: Any) -> Path | None:
    """The first program of this name and version, on PATH or in the other folders, that `account` can run."""
    for folder in filter(os.path.isabs, (*os.get_exec_path(), *also_in)):
        program = shutil.which(name, path=folder)
        if program and _major_version(program, account) == major_version:
            return Path(program)
    return None


def _major_version(program: str, account: dict[str, Any]) -> int | None:
    with suppress(OSError, subprocess.SubprocessError):
        said = subprocess.check_output(
            [program, "--version"], stderr=subprocess.DEVNULL, env=BARE_ENVIRONMENT, cwd="/", timeout=30, **account
        )
        if number := re.match(rb"\D*(\d+)\.\d", said):
            return int(number[1])
    return None
