"""How much a recording may hold. Each check runs before the memory that it guards is spent."""

from processing._errors import InputError
from processing._text import Text

MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_DURATION_S = 2 * 3600
MAX_FILES = 500
MIN_RATE_HZ = 1.0
MAX_RATE_HZ = 10_000.0


def check_file_size(size: int, *, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(Text("{name} is larger than the limit of 256 MB for one file.", name=name))


def check_unpacked_size(size: float, *, name: str) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise too_much_unpacked(name)


def check_duration(duration_s: float) -> None:
    if duration_s > MAX_DURATION_S + 1:
        raise too_long()


def too_much_unpacked(name: str) -> InputError:
    return InputError(Text("{name} unpacks to more than the limit of 1 GB.", name=name))


def too_long() -> InputError:
    return InputError(Text("The recording is longer than the limit of two hours (2 h); export only the walking test."))


def too_many_files() -> InputError:
    return InputError(
        Text("One recording can have at most {limit} files; give only those of one test.", limit=MAX_FILES)
    )
