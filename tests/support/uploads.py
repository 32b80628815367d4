"""Small simulated files, and recordings made from them through the real service."""

from functools import cache

from django.core.files.base import ContentFile

from processing._simulator import Protocol, Walker, simulate, to_bytes
from studies.services.recordings import recording_upload


@cache
def walk_bytes(seed=0, passes=6, layout="plain"):
    return to_bytes(simulate(Walker(), Protocol(passes=passes), seed=seed).recording, ".csv", layout)


def walk_file(seed=0, name="walk.csv", **options):
    return ContentFile(walk_bytes(seed, **options), name=name)


def upload(by, session, *files, **options):
    return recording_upload(by=by, session=session, files=files or [walk_file()], **options)
