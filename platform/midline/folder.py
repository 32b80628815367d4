"""The data folder: where everything of one installation lives, readable by its owner alone."""

import fcntl
import hashlib
import os
import secrets
import shutil
import stat
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from midline import environment
from midline.errors import CommandError

# A socket's path may have 103 bytes on macOS, and PostgreSQL adds "/postgres/.s.PGSQL.5432.lock".
_LONGEST_SOCKET_FOLDER = 72


class FolderInUse(CommandError):
    pass


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @classmethod
    def configured(cls) -> "DataFolder":
        default = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share") / "midline"
        return cls(Path(environment.text("DATA_DIR", str(default))).expanduser().resolve())

    @property
    def cluster(self) -> Path:
        return self.path / "postgres"

    @property
    def files(self) -> Path:
        return self.path / "files"

    @property
    def incoming(self) -> Path:
        """Uploads while they arrive."""
        return self.path / "incoming"

    @property
    def logs(self) -> Path:
        return self.path / "logs"

    @property
    def backups(self) -> Path:
        return self.path / "backups"

    @property
    def demo_accounts(self) -> Path:
        return self.path / "demo-accounts.json"

    @property
    def annex(self) -> Path:
        """A short path outside the folder that belongs to it, for what cannot lie inside. It holds no data."""
        return Path("/tmp") / f"midline-{os.geteuid()}-{hashlib.sha256(bytes(self.path)).hexdigest()[:16]}"

    @property
    def sockets(self) -> Path:
        inside = self.path / "run"
        name = str(inside)
        fits = len(name) <= _LONGEST_SOCKET_FOLDER and name.isascii() and not set(name) & set(" ,?#%;\"'\\@:+&")
        return inside if fits else self.annex

    @property
    def secret_key(self) -> Path:
        """Made before all else, so it also marks the folder as ours."""
        return self.path / "secret-key"

    def create(self) -> None:
        try:
            if self._serves_others() and not self.secret_key.exists():
                raise CommandError(f"{self.path} is in use for something else. Choose a new folder with --data-dir.")
            private_folder(self.path)
            if not self.secret_key.exists():
                # Another process may be first.
                with suppress(FileExistsError), private_file(self.secret_key, replace=False) as file:
                    file.write(secrets.token_urlsafe(64).encode())
            for path in (self.files, self.incoming, self.logs):
                private_folder(path)
        except OSError as error:
            raise CommandError(f"The data folder {self.path} cannot be used: {error.strerror}.") from error

    def _serves_others(self) -> bool:
        """We close the folder to everybody else, and empty parts of it: not what should happen to /tmp or /var."""
        if self.cluster.joinpath("PG_VERSION").exists() or not self.path.is_dir():
            return False
        shared = self.path.stat().st_mode & stat.S_ISVTX and any(self.path.iterdir())
        return bool(shared) or any((self.path / name).exists() for name in ("incoming", "processes", "run"))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The kernel drops this lock with the process that holds it, so it cannot go stale."""
        self.create()
        with (self.path / "lock").open("a") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise FolderInUse(f"Another Midline is using the data folder {self.path}.") from None
            try:
                yield
            finally:
                shutil.rmtree(self.sockets, ignore_errors=True)


def private_folder(path: Path, mode: int = 0o700) -> Path:
    """Makes the folder ours alone. One that somebody else has put there is refused."""
    path.mkdir(mode, parents=True, exist_ok=True)
    status = path.stat()
    if {status.st_uid, path.lstat().st_uid} != {os.geteuid()}:
        raise CommandError(f"{path} belongs to another user. Run Midline as that user, or choose another --data-dir.")
    if stat.S_IMODE(status.st_mode) != mode:
        path.chmod(mode)
    return path


@contextmanager
def private_file(path: Path, *, replace: bool = True) -> Iterator[IO[bytes]]:
    """A file of mode 0600 that appears under its name only when it is whole and on the disk."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
        sync(Path(draft))
        (os.replace if replace else os.link)(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
    sync(path.parent)


def sync(path: Path) -> None:
    """Waits until the file, or the folder's list of names, is on the disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
