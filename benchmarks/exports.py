"""Time and memory of exporting 100,000 and 1,000,000 strides, and what that does to another user's requests."""

import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import requests

from tests.support.server import Server

SIZES = (100_000, 1_000_000)
STRIDES_IN_A_RECORDING = 100
_FILL = """
from django.db import connection
from studies.models import Stride, User
from tests.support.cohorts import make_cohort
from tests.support.factories import make_access, make_study
study = make_access(study=make_study(slug="n{size}"), user=User.objects.get(email="{email}")).study
make_cohort(study, {size} // {each} // 4, walks=1)
model = Stride.objects.filter(analysis__study__slug="simulated", steady=True).first()
connection.cursor().execute('''
    INSERT INTO studies_stride (analysis_id, number, walk, start_s, end_s, side, steady, parameters)
    SELECT a.id, n, 1, n, n + 1, 'left', true, s.parameters
    FROM studies_analysis a, generate_series(1, {each}) n, studies_stride s WHERE a.study_id = %s AND s.id = %s
''', [study.pk, model.pk])
print(len(model.parameters))
"""


class Cost(NamedTuple):
    cpu_s: float
    memory_mb: float
    file_mb: float
    other_ms: float


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(folder, MIDLINE_WEB_PROCESSES=1) as server:
        server.wait_idle()
        for size in SIZES:
            fill = _FILL.format(size=size, each=STRIDES_IN_A_RECORDING, email=server.accounts["pi"]["email"])
            values = int(server.shell(fill))
        server.sql("ANALYZE")
        idle_ms = statistics.median(_other_ms(server) for _ in range(20))
        print(f"{values} values in each stride. Another user's request takes {idle_ms:.0f} ms with no export running.")
        print("CPU is that of web server and database; memory is the web server's rise over its level at the start.")
        print(f"{'':8}{'rows':>10}{'CPU s':>8}{'ratio':>7}{'memory MB':>11}{'file MB':>9}{'other user ms':>15}")
        start_mb = _memory_mb(server)
        for extension in ("csv", "json", "parquet"):
            costs = [_cost(server, f"n{size}/export/strides.{extension}") for size in SIZES]
            for size, cost in zip(SIZES, costs, strict=True):
                figures = f"{cost.cpu_s:8.1f}{cost.cpu_s / costs[0].cpu_s:7.1f}{cost.memory_mb - start_mb:11.0f}"
                print(f"{extension:8}{size:10}{figures}{cost.file_mb:9.0f}{cost.other_ms:15.0f}", flush=True)


def _cost(server: Server, path: str) -> Cost:
    before = server.request_cpu_s()
    memory: list[float] = []
    waits: list[float] = []
    with ThreadPoolExecutor(1) as pool:
        size = pool.submit(_download, server, path)
        while not size.done():
            if len(memory) % 20 == 0:
                waits.append(_other_ms(server))
            memory.append(_memory_mb(server))
            time.sleep(0.1)
    cpu_s = server.request_cpu_s_since(before)
    return Cost(cpu_s, max(memory), size.result() / 1e6, statistics.median(waits))


def _download(server: Server, path: str) -> int:
    headers = {"Authorization": f"Token {server.accounts['pi']['token']}"}
    with requests.get(f"{server.url}/api/v1/studies/{path}", headers=headers, stream=True, timeout=1800) as response:
        response.raise_for_status()
        return sum(map(len, response.iter_content(2**20)))


def _other_ms(server: Server) -> float:
    response = server.api("clinician", "GET", "studies/simulated/participants/")
    response.raise_for_status()
    return float(1000 * response.elapsed.total_seconds())


def _memory_mb(server: Server) -> float:
    return float(sum(process.memory_info().rss for process in server.child("web").children()) / 1e6)
