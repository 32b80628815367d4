"""How an area says who may use its routes. Each other module here has `ROUTES`, a dictionary by route name.

A route's arguments name rows of `World`; a list tries each of its items, and a name that `World` lacks stands for
itself. `slug` is filled in. An area adds rows of its own with `def rows(world) -> dict`, called for each study.
The area of the REST routes has `def token_of(user) -> str`.
"""

from dataclasses import dataclass

PI = frozenset({"pi"})
CLINICAL = PI | {"clinician"}
ANALYSTS = PI | {"statistician"}
MEMBERS = CLINICAL | ANALYSTS
ADMINISTRATOR = frozenset({"administrator"})
ACCOUNTS = MEMBERS | ADMINISTRATOR | {"outsider", "expired"}
ANYONE = ACCOUNTS | {"anonymous"}
NOBODY = frozenset()


@dataclass(frozen=True)
class Route:
    who: dict  # by method; any other method must be refused to all
    arguments: dict
    queries: tuple
    by_token: bool = False


def page(who, queries=("",), **arguments):
    return Route({"GET": who}, arguments, queries)


def form(who, queries=("",), **arguments):
    return Route({"GET": who, "POST": who}, arguments, queries)


def action(who, **arguments):
    return Route({"POST": who}, arguments, ("",))


def rest(who_by_method, queries=("",), **arguments):
    """`rest({"GET": MEMBERS, "PATCH": CLINICAL}, pk="child")`. It is walked with tokens."""
    return Route(who_by_method, arguments, queries, by_token=True)
