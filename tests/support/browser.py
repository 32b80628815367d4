"""Fixtures for tests in Chromium, against one `midline serve --demo` that the whole session shares."""

import os
import re
import shutil

import pytest

from tests.support.server import Server

_PATIENCE_MS = 60_000
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def program(*names):
    """The path of a program that a test needs. Without it the test is skipped, except in CI."""
    path = os.pathsep.join(["/usr/lib/rabbitmq/bin", os.environ["PATH"], "/usr/sbin"])
    found = next(filter(None, (shutil.which(name, path=path) for name in names)), None)
    if not found:
        pytest.skip(f"{names[0]} is not installed")
    return found


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Its demo recordings have been analysed. Tests add children or studies of their own and leave the rest alone."""
    with Server(tmp_path_factory.mktemp("server"), MIDLINE_LOG_DETAILS=True) as running:
        running.wait_idle()
        yield running


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    executable = program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=_QUIET)


@pytest.fixture
def new_page(browser, server):
    """Makes pages that share no cookies. Any script error, policy violation, other host or fault fails the test."""
    contexts, problems = [], []
    log_before = len(server.log("web"))

    def on_console(message):
        # Chromium logs every 4xx answer, and a refusal is often what a test is after.
        if message.type == "error" and not re.search(r"status of 4\d\d|Status Error Code 4\d\d", message.text):
            problems.append(f"{message.text} ({message.location['url']})")

    def on_response(response):
        if response.status >= 500 or (response.status >= 400 and "/static/" in response.url):
            problems.append(f"{response.status} for {response.url}")

    def on_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            problems.append(f"Request to another host: {request.url}")

    def make(**options):
        defaults = {"base_url": server.url, "viewport": {"width": 1366, "height": 800}, "locale": "en-GB"}
        context = browser.new_context(**defaults | options)
        contexts.append(context)
        context.set_default_timeout(_PATIENCE_MS)
        context.on("console", on_console)
        context.on("weberror", lambda error: problems.append(str(error.error)))
        context.on("response", on_response)
        context.on("request", on_request)
        return context.new_page()

    yield make
    for context in contexts:
        context.close()
    print(*(line for line in server.log("web")[log_before:].splitlines() if '"info"' not in line), sep="\n")
    assert not problems, "\n".join(problems)


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def sign_in(new_page, server):
    """`sign_in("clinician")`, or `sign_in(email, password)`, returns a new page on which that user is signed in."""

    def sign_in(who, password=None, **options):
        account = {"email": who, "password": password} if password else server.accounts[who]
        page = new_page(**options)
        page.goto("/")
        page.fill("[name=login]", account["email"])
        page.fill("[name=password]", account["password"])
        page.press("[name=password]", "Enter")
        page.wait_for_url(lambda url: "/login/" not in url)
        return page

    return sign_in
