"""Finding all routes, asking them, and reading what they answer."""

import importlib
import io
import itertools
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

import polars
import pyreadstat
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from tests.routes.rules import Route

_FILES = sorted(Path(__file__).parent.glob("*.py"))
_MODULES = [
    importlib.import_module(f"tests.routes.{path.stem}")
    for path in _FILES
    if not path.stem.startswith(("test_", "walking"))
]
AREAS = [module for module in _MODULES if hasattr(module, "ROUTES")]
ROUTES = {name: route for area in AREAS for name, route in area.ROUTES.items()}


def patterns(resolver=None, prefix="", arguments=frozenset()):
    """Each URL pattern's full name, or its text if it has none, with the names of its arguments."""
    for entry in (resolver or get_resolver()).url_patterns:
        own = arguments | set(entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from patterns(entry, f"{prefix}{entry.namespace}:" if entry.namespace else prefix, own)
        else:
            yield prefix + (entry.name or str(entry.pattern)), own


STUDY_ROUTES = {name for name, arguments in patterns() if "slug" in arguments and name in ROUTES}


def urls(name, world, slug=None):
    route = ROUTES[name]
    options = {key: value if isinstance(value, list) else [value] for key, value in route.arguments.items()}
    for *chosen, query in itertools.product(*options.values(), route.queries):
        rows = [world.get(value, value) for value in chosen]
        arguments = {key: getattr(row, "pk", row) for key, row in zip(options, rows, strict=True)}
        if name in STUDY_ROUTES:
            arguments["slug"] = slug or world.study.slug
        yield reverse(name, kwargs=arguments) + (f"?{query}" if query else "")


@dataclass(frozen=True)
class Answer:
    status: int
    headers: dict
    body: bytes

    @property
    def is_refusal(self):
        sent_to_sign_in = self.headers.get("Location", "").startswith("/accounts/login/?next=")
        return sent_to_sign_in or self.status in (401, 403, 404, 405)

    @property
    def text(self):
        return f"{self.headers} {_text_of(self.body, self.headers.get('Content-Disposition', ''))}"


class Visitor:
    """Whatever a request changes is rolled back, so that all of them meet the same world."""

    def __init__(self, user):
        self.client = Client(raise_request_exception=False, REMOTE_ADDR="192.0.2.1")  # not from the server itself
        self.token = user and next((area.token_of(user) for area in AREAS if hasattr(area, "token_of")), None)
        if user:
            self.client.force_login(user)
            self.client.get(reverse("accounts:profile"))  # starts the idle clock, which each request would otherwise do
        self.cookies = self.client.cookies.output(attrs=[], header="", sep=";")

    def ask(self, route: Route, method, url):
        assert self.token or not route.by_token or not self.cookies, "An area with REST routes needs `token_of`"
        self.client.cookies.clear()
        if not route.by_token:
            self.client.cookies.load(self.cookies)
        headers = {"Authorization": f"Token {self.token}"} if route.by_token and self.token else {}
        with transaction.atomic():
            response = self.client.generic(method, url, headers=headers)
            answer = Answer(response.status_code, dict(response.headers), response.getvalue())
            transaction.set_rollback(True)
        return answer


def _text_of(body, name):
    """Binary tables are read back, so that a date shows however it is stored."""
    if body.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(body)) as archive:
            return " ".join(
                f"{part} {_text_of(archive.read(part), part)}" for part in archive.namelist() if "docProps" not in part
            )
    if body.startswith(b"PAR1"):
        return polars.read_parquet(body).write_csv()
    if readers := [read for end, read in ((".sav", pyreadstat.read_sav), (".dta", pyreadstat.read_dta)) if end in name]:
        with tempfile.NamedTemporaryFile() as file:
            Path(file.name).write_bytes(body)
            return readers[0](file.name)[0].to_csv()
    return body.decode(errors="replace")
