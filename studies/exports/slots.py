"""Exports may take only some of a web process's threads, so that slow ones leave the rest to other users."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from threading import BoundedSemaphore

from django.http import HttpResponseBase
from django.utils.translation import gettext as _

from studies.errors import Conflict

SLOTS = 5
_free = BoundedSemaphore(SLOTS)


class Busy(Conflict):
    code = "busy"

    def __init__(self) -> None:
        super().__init__(_("Too many downloads are under way. Try again in a moment."))


@contextmanager
def slot() -> Iterator[None]:
    if not _free.acquire(blocking=False):
        raise Busy
    try:
        yield
    finally:
        _free.release()


def in_slot(respond: Callable[[], HttpResponseBase]) -> HttpResponseBase:
    """Holds a slot until the response is closed: when it has been sent, or the client has gone."""
    with ExitStack() as held:
        held.enter_context(slot())
        response = respond()
        response._resource_closers.append(held.pop_all().close)  # type: ignore[attr-defined]
        return response
