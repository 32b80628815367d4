"""A real `midline serve --demo` on loopback: time to a result, throughput by worker count, and a busy day.

These figures are wall-clock times, so run it on a machine that is doing nothing else.
"""

import itertools
import os
import random
import re
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import requests

from processing._simulator import Protocol, Walker, simulate, to_bytes
from tests.support.server import Server, readings
from tests.support.site import outcome, send, upload

USERS, UPLOADS, UPLOADERS = 20, 500, 4
BACKLOG = 60
REPEATS = 7
CODES = [f"{cohort}{number}" for cohort in ("CP", "TD") for number in range(1, 7)]
_serial = itertools.count(1)


def main() -> None:
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f} before the start")
    recordings = [simulate(Walker(), Protocol(duration_s=45), seed=seed).recording for seed in range(REPEATS + 2)]
    print(f"Simulated recordings of {recordings[0].duration_s:.0f} s with {len(recordings[0].sensors)} sensors")
    table = to_bytes(recordings[0])
    with tempfile.TemporaryDirectory() as folder:
        with Server(folder, MIDLINE_WORKERS=1) as site:
            site.wait_idle()
            _latency(site, ".csv", [to_bytes(one) for one in recordings], target_s=1)
            _latency(site, ".xlsx", [to_bytes(one, ".xlsx", "clinic") for one in recordings], target_s=2)
            one = _throughput(site, table)
        with Server(folder, MIDLINE_WORKERS=2) as site:
            two = _throughput(site, table)
            print(f"Analyses a second: {one:.2f} with one worker process, {two:.2f} with two")
            print(f"  ratio {two / one:.2f} (target: at least 1.6)")
            _busy_day(site, table)


def _latency(site: Server, suffix: str, files: list[bytes], *, target_s: float) -> None:
    seconds = []
    for content in files:
        start = time.perf_counter()
        state = outcome(site, upload(site, f"walk{suffix}", content))
        seconds.append(time.perf_counter() - start)
        assert state["status"] == "done", state
    warm = seconds[-REPEATS:]
    print(
        f"Upload to result, {suffix} of {len(files[0]) / 1e6:.1f} MB: median {statistics.median(warm):.2f} s, "
        f"slowest of {REPEATS} {max(warm):.2f} s (target: under {target_s} s)"
    )


def _another(table: bytes) -> dict[str, Any]:
    """Blank lines make it a file that the study does not have yet."""
    number = next(_serial)
    return {"content": table + b"\n" * number, "participant": CODES[number % len(CODES)]}


def _throughput(site: Server, table: bytes) -> float:
    """The worker is held while the backlog is uploaded, so that uploading does not compete with it."""
    site.child("worker").suspend()
    try:
        backlog = [upload(site, **_another(table)) for _ in range(BACKLOG)]
    finally:
        cpu_before_s = _worker_cpu_s(site)
        site.child("worker").resume()
    while site.sql("SELECT 1 FROM studies_job WHERE state IN ('owed', 'running') LIMIT 1"):
        time.sleep(1)
    query = "SELECT finished_at FROM studies_job WHERE recording_id = ANY(%s) AND state = 'done' ORDER BY 1"
    ends = [end for (end,) in site.sql(query, [backlog])][3:]  # the first ones warm the processes up
    assert len(ends) == BACKLOG - 3
    print(f"Worker's CPU time for each of {BACKLOG} analyses: {(_worker_cpu_s(site) - cpu_before_s) / BACKLOG:.2f} s")
    return float((len(ends) - 1) / (ends[-1] - ends[0]).total_seconds())


def _worker_cpu_s(site: Server) -> float:
    worker = site.child("worker")
    return float(sum(sum(process.cpu_times()[:2]) for process in (worker, *worker.children(recursive=True))))


def _busy_day(site: Server, table: bytes) -> None:
    size = "SELECT pg_database_size(current_database())"
    ((bytes_before,),), over = site.sql(size), threading.Event()
    sessions = [site.session(role) for role, _ in zip(itertools.cycle(site.accounts), range(USERS))]
    start = time.perf_counter()
    with ThreadPoolExecutor(USERS) as readers, ThreadPoolExecutor(UPLOADERS) as senders:
        browsing = [readers.submit(_browse, site, session, seed, over) for seed, session in enumerate(sessions)]
        try:
            answers = list(senders.map(lambda _: send(site, **_another(table)), range(UPLOADS)))
            site.wait_idle(1800)
        finally:
            over.set()
    seconds = time.perf_counter() - start
    views = [view for user in browsing for view in user.result()]
    errors = [(path, status) for path, status, _ in views if status != 200]
    accepted = [answer.json()["id"] for answer in answers if answer.status_code == 202]
    ((once,),) = site.sql(
        """SELECT count(*) FROM studies_recording r WHERE id = ANY(%s) AND status = 'done'
        AND (SELECT count(*) FROM studies_analysis WHERE recording_id = r.id) = 1""",
        [accepted],
    )
    waits = statistics.quantiles([wait for _, _, wait in views], n=20)
    memory_mb = sum(readings(site.descendants(), lambda process: process.memory_full_info().uss)) / 1e6
    print(f"{USERS} users browsing during {UPLOADS} uploads, for {seconds:.0f} s:")
    print(f"  {len(views)} pages, {len(errors)} errors, median {waits[9]:.2f} s, 95th percentile {waits[18]:.2f} s")
    print(f"  {len(accepted)} uploads accepted, {once} with exactly one result")
    print(f"  {(site.sql(size)[0][0] - bytes_before) / UPLOADS / 1e3:.0f} kB of database for each recording")
    print(f"  {memory_mb:.0f} MB of memory in the web, worker, database and broker processes")
    assert not errors and once == UPLOADS, errors[:5]


def _browse(site: Server, session: requests.Session, seed: int, over: threading.Event) -> list[tuple[str, int, float]]:
    """Follows a link of the study every second or two, for at most half an hour."""
    choose = random.Random(seed)
    views: list[tuple[str, int, float]] = []
    path = home = "/studies/simulated/"
    while not over.wait(choose.uniform(1, 2)) and len(views) < 1200:
        start = time.perf_counter()
        page = session.get(site.url + path, timeout=120)
        views.append((path, page.status_code, time.perf_counter() - start))
        is_html = page.headers.get("Content-Type", "").startswith("text/html")
        links = re.findall(rf'<a [^>]*href="({home}[^"?#]*/)"', page.text) if is_html else []
        path = choose.choice(links or [home])
    return views
