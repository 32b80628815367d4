"""How the dashboards' time grows from 120 to 1,200 children, and how soon the demo's pages are drawn."""

import statistics
import tempfile

import requests
from playwright.sync_api import sync_playwright

from tests.support.browser import program
from tests.support.server import Server

SIZES = (120, 1200)
REPEATS = 8
COHORT_TABS = ("", "map/", "parameter/", "effects/", "reliability/", "children/", "exploratory/")
_FILL = """
from studies.models import Analysis, User
from tests.support.cohorts import make_cohort
from tests.support.factories import make_access, make_study
study = make_access(study=make_study(slug="n{size}"), user=User.objects.get(email="{email}")).study
make_cohort(study, {size} // 2, levels=Analysis.objects.filter(study__slug="simulated").first().parameters, walks=6)
"""
_FIRST_CHILD = """SELECT min(p.id) FROM studies_participant p JOIN studies_study s ON s.id = p.study_id
    WHERE s.slug = %s AND p.cohort = %s"""
_TOUCH = """UPDATE studies_recording SET created_at = now()
    WHERE session_id IN (SELECT id FROM studies_session WHERE participant_id = %s)"""
_DRAWN = """() => new Promise((resolve) => {
    const waiting = () => document.querySelector(".plot:not([data-state=drawn])");
    const look = () => waiting() ? setTimeout(look, 5) : resolve(performance.now());
    look();
})"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        server.wait_idle()
        session = server.session("pi")
        _drawing(server, session)
        for size in SIZES:
            server.shell(_FILL.format(size=size, email=server.accounts["pi"]["email"]))
        server.sql("ANALYZE")
        _growth(server, session)


def _growth(server: Server, session: requests.Session) -> None:
    print(f"\nCPU time of web server and database for one request, ms\n{'':42}{SIZES[0]:>6}{SIZES[1]:>7}  ratio")
    for name, path, afresh in (
        ("child (target 1.5)", "children/{child}/results/", False),
        ("child, first view after a control changed", "children/{child}/results/", True),
        *((f"cohort/{tab}{'' if tab else ' (target 5)'}", f"cohort/{tab}", False) for tab in COHORT_TABS),
    ):
        small, large = (_cpu_ms(server, session, f"n{size}", path, afresh=afresh) for size in SIZES)
        print(f"{name:42}{small:6.0f}{large:7.0f}{large / small:7.2f}")


def _cpu_ms(server: Server, session: requests.Session, slug: str, path: str, *, afresh: bool) -> float:
    child, control = (server.sql(_FIRST_CHILD, [slug, cohort])[0][0] for cohort in ("CP", "TD"))
    times = []
    for _ in range(REPEATS + 4):  # the first few reach web processes that have pooled nothing yet
        if afresh:
            server.sql(_TOUCH, [control])
        before = server.request_cpu_s()
        session.get(f"{server.url}/studies/{slug}/{path.format(child=child)}").raise_for_status()
        times.append(server.request_cpu_s_since(before))
    return 1000 * statistics.median(times[4:])


def _drawing(server: Server, session: requests.Session) -> None:
    """On a busy machine the clock says little, so the CPU time of the page's main thread stands beside it."""
    print(f"\nUntil the last figure is drawn (target 1000), ms\n{'':42} clock  page's thread")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium", "chromium-browser", "google-chrome"))
        page = browser.new_page(base_url=server.url, viewport={"width": 1366, "height": 800})
        for name, value in session.cookies.items():
            page.context.add_cookies([{"name": name, "value": value, "url": server.url}])
        devtools = page.context.new_cdp_session(page)
        devtools.send("Performance.enable", {"timeDomain": "threadTicks"})
        for slug in ("simulated", "siegen-published"):
            child = server.sql(_FIRST_CHILD, [slug, "CP"])[0][0]
            for name, path in (("child", f"children/{child}/results/"), ("cohort", "cohort/")):
                clock, thread = [], []
                for _ in range(REPEATS):
                    page.goto(f"/studies/{slug}/{path}", wait_until="domcontentloaded")
                    clock.append(page.evaluate(_DRAWN))
                    metrics = {
                        each["name"]: each["value"] for each in devtools.send("Performance.getMetrics")["metrics"]
                    }
                    thread.append(1000 * metrics["TaskDuration"])
                print(f"{slug + ', ' + name:42}{statistics.median(clock):6.0f}{statistics.median(thread):7.0f}")
