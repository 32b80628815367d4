"""Downloads may take only some of a web process's threads, and one account only some of those.

So slow ones leave room for other users' pages, and for their downloads.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from django.utils.translation import gettext as _

from studies.access import Access
from studies.errors import Conflict

SLOTS, SLOTS_OF_AN_ACCOUNT = 6, 4
_taken: Counter[int] = Counter()
_counting = Lock()


class Busy(Conflict):
    code = "busy"

    def __init__(self) -> None:
        super().__init__(_("Too many downloads are under way. Try again in a moment."))


@contextmanager
def slot(by: Access) -> Iterator[None]:
    with _counting:
        if _taken.total() >= SLOTS or _taken[by.user.pk] >= SLOTS_OF_AN_ACCOUNT:
            raise Busy
        _taken[by.user.pk] += 1
    try:
        yield
    finally:
        with _counting:
            _taken[by.user.pk] -= 1
