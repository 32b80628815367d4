import csv
import io
import json
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from tests.support import services
from tests.support.server import Server, midline
from tests.support.site import FAULTS, exports, outcome, upload
from tests.support.specimen import SPECIMENS, expected_path


@pytest.fixture(scope="module")
def original(migrated, tmp_path_factory):
    with Server(migrated(tmp_path_factory.mktemp("original")), **FAULTS) as site:
        for code in ("CP1", "TD1"):
            assert outcome(site, upload(site, participant=code))["status"] == "done"
        site.exported = exports(site)
        site.backup = tmp_path_factory.mktemp("backups") / "midline.zip"
        midline("backup", site.backup, "--data-dir", site.folder.path)
        yield site


def rewritten(backup, target, change):
    """A copy that is a sound zip file, in which `change(name, content)` has altered or dropped members."""
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(target, "w") as copy:
        for name in source.namelist():
            if (content := change(name, source.read(name))) is not None:
                copy.writestr(name, content)
    return target


def test_restored_into_external_services_it_gives_the_same_exports(original, postgres_folder, tmp_path):
    assert original.backup.stat().st_mode & 0o777 == 0o600
    with services.s3() as bucket:
        settings = bucket | services.empty_database(postgres_folder)
        midline("restore", original.backup, "--data-dir", tmp_path, **settings)
        with Server(tmp_path, **FAULTS, **settings) as copy:
            assert exports(copy) == original.exported
            assert outcome(copy, upload(copy))["status"] == "done"  # so the sequences go on from where they were
        again = midline("backup", "--data-dir", tmp_path, **settings).stdout.strip()
    with zipfile.ZipFile(original.backup) as first, zipfile.ZipFile(again) as second:
        files = [name for name in first.namelist() if name.startswith("files/")]
        assert len(files) == 2 and all(first.read(name) == second.read(name) for name in files)
    with psycopg.connect(settings["MIDLINE_DATABASE_URL"]) as database:
        assert not database.execute("SELECT tgname FROM pg_trigger WHERE tgenabled = 'D'").fetchall()


def test_a_backup_taken_during_uploads_has_every_file_that_its_rows_name(original, tmp_path):
    with ThreadPoolExecutor() as pool:
        backup = pool.submit(midline, "backup", tmp_path, "--data-dir", original.folder.path)
        for _ in range(200):
            if not backup.done():
                upload(original, participant="CP2")
    with zipfile.ZipFile(backup.result().stdout.strip()) as archive:
        named = re.findall(r"recordings/\S+", archive.read("tables/studies_recordingfile").decode())
        assert len(named) == len(archive.read("tables/studies_recording").splitlines()) > 2
        assert {f"files/{name}" for name in named} == {name for name in archive.namelist() if name.startswith("files/")}


def test_an_installation_in_use_is_not_overwritten(original):
    result = midline("restore", original.backup, "--data-dir", original.folder.path, check=False)
    assert result.returncode == 2 and "already has accounts or studies" in result.stderr


def test_a_stored_file_that_has_rotted_is_reported(original, tmp_path):
    original.wait_idle()
    path = next(path for path in original.folder.files.rglob("*") if path.is_file())
    path.write_bytes(b"rot")
    result = midline("backup", tmp_path / "backup.zip", "--data-dir", original.folder.path, check=False)
    assert result.returncode == 2 and path.name in result.stderr and (tmp_path / "backup.zip").exists()


def newer(name, content):
    if name != "manifest.json":
        return content
    manifest = json.loads(content)
    return json.dumps(manifest | {"migrations": [*manifest["migrations"], ["studies", "9999_future"]]})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda name, content: content + b" " * name.startswith("files/"), "does not match its hash"),
        (lambda name, content: None if name == "tables/studies_walk" else content, "is damaged"),
        (newer, "newer Midline"),
    ],
)
def test_a_bad_backup_restores_nothing(original, postgres_folder, tmp_path, change, cause):
    settings, backup = services.empty_database(postgres_folder), rewritten(original.backup, tmp_path / "b.zip", change)
    result = midline("restore", backup, "--data-dir", tmp_path / "data", check=False, **settings)
    assert result.returncode == 2 and cause in result.stderr and result.stderr.count("\n") == 1
    assert not list((tmp_path / "data/files").iterdir())
    with psycopg.connect(settings["MIDLINE_DATABASE_URL"]) as database:
        assert not database.execute("SELECT 1 FROM pg_tables WHERE schemaname = 'public'").fetchall()


@pytest.mark.parametrize("specimen", sorted(SPECIMENS.glob("*.zip")), ids=lambda path: path.stem)
def test_a_released_backup_still_opens_and_upgrades_after_a_backup(specimen, migrated, tmp_path):
    """Later versions may add columns to an export, but change no value. A migration is undone to stage an upgrade."""
    midline("restore", specimen, "--data-dir", migrated(tmp_path))
    midline("manage", "--data-dir", tmp_path, "migrate", "sessions", "zero")
    with Server(tmp_path, **FAULTS) as site:
        found = exports(site)
        site.session("pi")
    for table, text in json.loads(expected_path(specimen).read_text()).items():
        for then, now in zip(*(csv.DictReader(io.StringIO(one)) for one in (text, found[table])), strict=True):
            assert then.items() <= now.items()
    (before,) = (tmp_path / "backups").glob("before-upgrade-*.zip")
    with zipfile.ZipFile(before) as archive:
        assert "sessions" not in dict(json.loads(archive.read("manifest.json"))["migrations"])
