"""Uploading to a running site, and checking what became of it."""

import itertools
from functools import cache
from pathlib import Path

from processing._simulator import Kit, Protocol, Walker, simulate, to_bytes
from tests.support.server import wait_for

FAULTS = {"DJANGO_SETTINGS_MODULE": "tests.support.faults", "PYTHONPATH": Path(__file__).parents[2]}
STUDY = "studies/simulated"
_serial = itertools.count()


def short_walk():
    """Bytes that differ each time, as a study takes the same file only once."""
    return _short_walk() + b"\n" * next(_serial)


@cache
def _short_walk():
    return to_bytes(simulate(Walker(), Protocol(passes=2), Kit(sites=("lumbar",))).recording)


def send(site, name="walk.csv", content=None, participant="CP1"):
    visit = {"participant": participant, "timepoint": "pre", "date": "2025-03-03"}
    files = {"file": (name, content or short_walk())}
    return site.api("clinician", "POST", f"{STUDY}/recordings/", data=visit, files=files)


def upload(site, *arguments, **options):
    response = send(site, *arguments, **options)
    assert response.status_code == 202, response.text
    return response.json()["id"]


def outcome(site, recording):
    def ended():
        state = site.api("clinician", "GET", f"{STUDY}/recordings/{recording}/").json()
        return state.get("status") in ("done", "failed", "needs_input") and state

    return wait_for(ended)


def exports(site):
    tables = ("participants", "sessions", "walks", "strides", "changes", "curves")
    responses = {table: site.api("pi", "GET", f"{STUDY}/export/{table}.csv") for table in tables}
    assert all(response.ok for response in responses.values())
    return {table: response.text for table, response in responses.items()}
