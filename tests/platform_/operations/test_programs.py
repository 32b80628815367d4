import os
import shlex
import tempfile
from pathlib import Path

import pytest

from midline.embedded import postgres, valkey
from midline.embedded.programs import installed
from midline.folder import DataFolder


@pytest.fixture
def first_on_path(monkeypatch):
    """A folder that the database's account can enter, unlike `tmp_path`."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        monkeypatch.setenv("PATH", os.pathsep.join([folder, os.environ["PATH"]]))
        yield Path(folder).resolve()


def script(path, line, mode=0o755):
    path.write_text(f"#!/bin/sh\n{line}\n")
    path.chmod(mode)
    return path


def test_the_machines_own_servers_come_before_the_packaged_ones(first_on_path, tmp_path):
    other, folder = DataFolder(tmp_path / "other"), DataFolder(tmp_path / "data")
    folder.create()
    with postgres._programs(other) as real:
        for program in (real / "postgres", real / "initdb", valkey.program()):
            script(first_on_path / program.name, f'exec {shlex.quote(str(program))} "$@"')
        with folder.locked(), postgres.running(folder) as database, valkey.running(folder) as broker:
            assert database.command[0] == first_on_path / "postgres" and postgres.answers(folder)
            assert broker.command[0] == first_on_path / "valkey-server" and broker.running


@pytest.mark.parametrize(
    ("line", "mode", "taken"),
    [
        ("echo 'server (PostgreSQL) 18.1 (Debian 18.1-1.pgdg12+2)'", 0o755, True),
        ("echo 'server (PostgreSQL) 15.18 (Debian 15.18-0+deb12u1)'", 0o755, False),
        ("echo 'server (PostgreSQL) 18beta2 (Debian 18.0~beta2-1)'", 0o755, False),
        ("echo 18.1; exit 1", 0o755, False),
        ("echo 18.1", 0o644, False),
    ],
)
def test_only_a_working_program_of_the_right_version_is_taken(first_on_path, line, mode, taken):
    program = script(first_on_path / "some-server", line, mode)
    assert installed("some-server", 18) == (program if taken else None)


def test_a_program_in_the_working_folder_is_never_run(tmp_path, monkeypatch):
    program = script(tmp_path / "some-server", "echo 18.1")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.pathsep.join(["", "."]))
    assert installed("some-server", 18) is None
    assert installed("some-server", 18, also_in=[str(tmp_path)]) == program


def test_a_postgres_without_initdb_is_passed_over(first_on_path, tmp_path):
    script(first_on_path / "postgres", f"echo {postgres.MAJOR_VERSION}.1")
    with postgres._programs(DataFolder(tmp_path)) as programs:
        assert (programs / "initdb").exists()
