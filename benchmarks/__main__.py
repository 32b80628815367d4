"""`python -m benchmarks [NAME...]` runs every benchmark, or those named, each in a process of its own."""

import re
import subprocess
import sys
from pathlib import Path


def _names() -> list[str]:
    modules = sorted(Path(__file__).parent.glob("[!_]*.py"))
    return [path.stem for path in modules if re.search(r"^def main\(", path.read_text(), re.MULTILINE)]


def _run(names: list[str]) -> str | None:
    if unknown := set(names) - set(_names()):
        return f"No such benchmark: {', '.join(sorted(unknown))}. There are: {', '.join(_names())}."
    failed = []
    for name in names:
        print(f"\n=== {name} ===", flush=True)
        if subprocess.run([sys.executable, "-c", f"from benchmarks.{name} import main; main()"]).returncode:
            failed.append(name)
    return f"Failed: {', '.join(failed)}" if failed else None


sys.exit(_run(sys.argv[1:] or _names()))
