import json
import subprocess

import pytest

from midline.embedded import postgres
from midline.embedded.process import Child, orphans_stop
from midline.errors import CommandError
from midline.folder import DataFolder


def test_each_folder_gets_a_lasting_key_of_its_own(tmp_path):
    keys = []
    for name in ("a", "a", "b"):
        folder = DataFolder(tmp_path / name)
        folder.create()
        keys.append(folder.secret_key.read_text())
    assert keys[0] == keys[1] != keys[2] and len(keys[0]) >= 50


@pytest.mark.parametrize(("mode", "content"), [(0o1777, "anything"), (0o755, "run")])
def test_a_folder_that_serves_others_is_left_as_it_is(tmp_path, mode, content):
    (tmp_path / content).mkdir()
    tmp_path.chmod(mode)
    with pytest.raises(CommandError, match="in use for something else"):
        DataFolder(tmp_path).create()
    assert tmp_path.stat().st_mode & 0o7777 == mode and [path.name for path in tmp_path.iterdir()] == [content]


def test_a_stranger_with_an_orphans_number_is_left_running(tmp_path):
    folder = DataFolder(tmp_path)
    folder.create()
    with Child("sleeper", folder, ["sleep", "60"]) as child:
        (note,) = tmp_path.glob("processes/*/sleeper")
        pid, started, stop_signal = json.loads(note.read_text())
        note.write_text(json.dumps([pid, started - 5, stop_signal]))
        orphans_stop(folder)
        assert child.running
        note.write_text(json.dumps([pid, started, stop_signal]))
        orphans_stop(folder)
        assert not child.running


def test_a_lock_file_that_names_a_living_stranger_does_not_keep_the_database_down(migrated, tmp_path):
    folder = DataFolder(migrated(tmp_path))
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as stranger:
        (folder.cluster / "postmaster.pid").write_text(f"{stranger.pid}\n")
        with folder.locked(), postgres.running(folder):
            assert postgres.answers(folder) and stranger.poll() is None


def test_a_cluster_of_another_major_version_is_not_touched(tmp_path):
    folder = DataFolder(tmp_path)
    folder.create()
    folder.cluster.mkdir()
    (folder.cluster / "PG_VERSION").write_text("19\n")
    with pytest.raises(CommandError, match="made by PostgreSQL 19"), folder.locked(), postgres.running(folder):
        pass
