import errno
import os

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.test import Client

from midline import refusals
from studies.models import Recording
from tests.support.factories import make_access, make_child, make_session

SCRIPT = {"X-Requested-With": "XMLHttpRequest"}


def no_space(*arguments):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.fixture
def post(db):
    access, client = make_access("clinician"), Client(raise_request_exception=False, enforce_csrf_checks=True)
    url = f"/studies/{access.study.slug}/visits/{make_session(make_child(access.study)).pk}/upload/"
    client.force_login(access.user)
    client.cookies["csrftoken"] = token = "t" * 32
    return lambda **options: client.post(
        url, {"csrfmiddlewaretoken": token, "test": "walk", "file": ContentFile(b"1", "a.csv")}, **options
    )


def test_uploads_stop_before_the_disk_is_full(post, settings):
    settings.DISK_RESERVE_MB = 10**12
    for headers, content_type in ((SCRIPT, "text/plain"), ({}, "text/html")):
        response = post(headers=headers)
        assert response.status_code == 507 and "disk is full" in response.text
        assert response["Content-Type"].startswith(content_type)


def test_a_disk_that_fills_while_the_upload_arrives(post, settings, monkeypatch):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    monkeypatch.setattr(TemporaryFileUploadHandler, "receive_data_chunk", no_space)
    assert post(headers=SCRIPT).status_code == 507


def test_an_upload_that_is_not_durable_is_not_accepted_and_leaves_nothing(post, settings, tmp_path, monkeypatch):
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr(os, "fsync", no_space)
    assert post(headers=SCRIPT).status_code == 507
    assert not Recording.objects.exists() and not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_an_oversized_request_is_refused(post, monkeypatch):
    monkeypatch.setattr(refusals, "LARGEST_REQUEST_MB", 0)
    response = post(headers=SCRIPT)
    assert response.status_code == 413 and "1 GB" in response.text


def test_saving_syncs_the_file_and_every_folder_that_names_it(settings, tmp_path, monkeypatch):
    settings.MEDIA_ROOT, synced = tmp_path, set()
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.add(os.fstat(descriptor).st_ino))
    default_storage.save("a/b/c", ContentFile(b"1"))
    assert synced == {(tmp_path / part).stat().st_ino for part in ("", "a", "a/b", "a/b/c")}
