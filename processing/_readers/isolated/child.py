"""The confined process: loads one of the scripts beside it, caps itself, and parses standard input."""

import contextlib
import marshal
import os
import runpy
import sys


def _confine(memory_bytes: int, cpu_s: int) -> None:
    """As far as the system allows: only Linux enforces the cap on memory."""
    with contextlib.suppress(ImportError, OSError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_s, cpu_s))
        with open("/proc/self/statm") as status:  # noqa: PTH123  (pathlib would double the start-up time)
            cap = int(status.read().split()[0]) * resource.getpagesize() + memory_bytes
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))


def main() -> None:
    parse = runpy.run_path(f"{__file__.removesuffix('child.py')}{sys.argv[1]}.py")["parse"]
    data, memory_bytes, options = marshal.loads(sys.stdin.buffer.read())
    _confine(memory_bytes, cpu_s=2 + memory_bytes // 2**25)
    try:
        answer = marshal.dumps(("parsed", parse(data, **options)))
    except MemoryError:
        answer = marshal.dumps(("memory", None))
    except BaseException:  # A panic in Rust is no Exception.
        answer = marshal.dumps(("damaged", None))
    sys.stdout.buffer.write(answer)
    sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
