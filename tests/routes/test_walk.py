"""Every route and method, as every role and as people from outside the study."""

import logging

import pytest
from django.db import transaction
from django.test import Client, override_settings
from django.utils import translation

from studies.models import Study
from studies.services.lock import study_lock
from tests.routes.rules import MEMBERS
from tests.routes.walking import AREAS, ROUTES, STUDY_ROUTES, Visitor, patterns, urls
from tests.routes.world import WITHHELD, World
from tests.support.factories import make_user
from tests.support.language import faults_in_german
from tests.support.team import PASSWORD

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
OUTSIDE = ("outsider", "expired", "administrator")

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def worlds(django_db_setup, django_db_blocker):
    """Ours and another's, built once and rolled back after the last test."""
    with django_db_blocker.unblock(), transaction.atomic(), override_settings(IDLE_TIMEOUT_S=1e6):
        built = [World(), World()]
        for world in built:
            for area in AREAS:
                world.update(getattr(area, "rows", lambda world: {})(world))
        logging.disable(logging.WARNING)
        yield built
        logging.disable(logging.NOTSET)
        transaction.set_rollback(True)


@pytest.fixture(scope="module")
def visitors(worlds):
    ours, theirs = worlds
    users = ours.users | {"outsider": theirs.pi.user, "administrator": make_user(is_site_admin=True, password=PASSWORD)}
    return {"anonymous": Visitor(None)} | {who: Visitor(user) for who, user in users.items()}


def test_every_route_is_known():
    names = [name for name, _arguments in patterns()]
    assert set(names) == set(ROUTES), "Say in tests/routes/ who may use it"
    assert len(names) == len(set(names)), "Give each pattern a name of its own, or it is not walked"


def fault_in(answer, *, name, who, method):
    route = ROUTES[name]
    if answer.status >= 500 and name != "healthz":  # which misses a worker here
        return "a server error"
    if who == "statistician" and (leak := WITHHELD.search(answer.text)):
        return f"shows {answer.text[max(leak.start() - 40, 0) : leak.end() + 40]!r}"
    if who in route.who.get(method, ()):
        return "refused" if answer.is_refusal or (method == "GET" and 400 <= answer.status < 500) else None
    if name in STUDY_ROUTES and who in OUTSIDE and method in route.who and answer.status != 404:
        return "tells an outsider that the study exists"
    # Django's and allauth's own views answer some further methods as they do GET or POST.
    lenient = ":" not in name and method not in route.who and any(who in group for group in route.who.values())
    return None if answer.is_refusal or lenient else "not refused"


def methods_to_try(route, who, *, is_first_url):
    if not is_first_url:  # further addresses differ only in what they show
        return ["GET"] if who == "statistician" else []
    return METHODS if who in (*MEMBERS, "outsider") else route.who


@pytest.mark.parametrize("name", ROUTES)
def test_only_the_right_people_get_through(worlds, visitors, name):
    route, faults = ROUTES[name], []
    for number, url in enumerate(urls(name, worlds[0])):
        for who, visitor in visitors.items():
            for method in methods_to_try(route, who, is_first_url=number == 0):
                answer = visitor.ask(route, method, url)
                if fault := fault_in(answer, name=name, who=who, method=method):
                    faults.append(f"{method} {url} as {who}: {answer.status}, {fault}")
    assert not faults, "\n".join(faults)


def answers_to_the_pi(visitors, world, names, *, slug=None, reading=True):
    for name in sorted(names):
        url = next(urls(name, world, slug))
        for method in ROUTES[name].who:
            if reading or method != "GET":
                yield f"{method} {url}", visitors["pi"].ask(ROUTES[name], method, url)


def test_another_studys_rows_are_not_found_under_ones_own_address(worlds, visitors):
    ours, theirs = worlds
    slug = ours.study.slug
    names = [name for name in STUDY_ROUTES if next(urls(name, theirs, slug)) != next(urls(name, ours))]
    answers = dict(answers_to_the_pi(visitors, theirs, names, slug=slug))
    assert len(answers) > 40
    assert [asked for asked, answer in answers.items() if answer.status != 404] == []


def test_a_required_second_factor_shuts_every_route_of_the_study(worlds, visitors):
    Study.objects.filter(pk=worlds[0].study.pk).update(require_mfa=True)
    still_open = [
        asked
        for asked, answer in answers_to_the_pi(visitors, worlds[0], STUDY_ROUTES)
        if answer.status != 403 and answer.headers.get("Location") != "/accounts/2fa/totp/activate/"
    ]
    assert still_open == []


def test_no_route_runs_into_the_databases_lock_unprepared(worlds, visitors):
    study_lock(by=worlds[0].pi)
    answers = answers_to_the_pi(visitors, worlds[0], STUDY_ROUTES, reading=False)
    assert [asked for asked, answer in answers if answer.status >= 500] == []


@pytest.mark.parametrize(
    "name", ["children:detail", "children:edit", "children:visit", "recordings:list", "team:audit_export"]
)
def test_the_search_for_leaks_finds_what_a_pi_is_shown(worlds, visitors, name):
    assert WITHHELD.search(visitors["pi"].ask(ROUTES[name], "GET", next(urls(name, worlds[0]))).text)


def test_a_studys_pages_are_wholly_german(worlds):
    client, pages = Client(headers={"Accept-Language": "de"}), {}
    client.force_login(worlds[0].pi.user)
    with translation.override("en"):  # a request leaves its language active
        for name in STUDY_ROUTES:
            if "pi" in ROUTES[name].who.get("GET", ()) and not ROUTES[name].by_token:
                response = client.get(next(urls(name, worlds[0])))
                if response["Content-Type"].startswith("text/html"):
                    pages[name] = response.text
    assert len(pages) > 40
    faults = [f"{name}: {fault}" for name, page in pages.items() for fault in faults_in_german(page)]
    assert not faults, "\n".join(faults)
