"""Keeps what is pooled over a whole study, so that one child's page need not read every child.

An entry is used only while a digest of the rows behind it, which is taken anew on every request, stays the same.
So nothing has to remember to clear it. Entries hold pooled figures alone: no child's key, code or value.
"""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from django.db.models import DecimalField, Func, QuerySet, Sum

from studies.access import Access
from studies.models import Recording, Session

T = TypeVar("T")

_entries: dict[tuple[int, str], tuple[Hashable, Any]] = {}


def remembered(access: Access, name: str, *, digest: Callable[[], Hashable], compute: Callable[[], T]) -> T:
    before = digest()
    entry: tuple[Hashable, T] | None = _entries.get((access.study.pk, name))
    if entry and entry[0] == before:
        return entry[1]
    _entries.pop((access.study.pk, name), None)
    result = compute()
    if digest() == before:  # otherwise it may hold parts of two states of the study
        _entries[access.study.pk, name] = (before, result)
    return result


def recordings_digest(recordings: QuerySet[Recording]) -> Hashable:
    """Analyses never change, so their keys stand for their values. The time tells apart databases that reuse keys."""
    placing = ("session__participant", "session__timepoint", "session__condition")
    return _digest(recordings, "current", "test", "created_at", *placing)


def entered_digest(sessions: QuerySet[Session]) -> Hashable:
    typed = sessions.exclude(scores={}, six_minute_distance_m=None)
    return _digest(typed, "participant", "timepoint", "condition", "scores", "six_minute_distance_m")


def _digest(rows: QuerySet[Any], *fields: str) -> Hashable:
    row_hash = Func(*fields, template="hashtextextended(ROW(%(expressions)s)::text, 0)", output_field=DecimalField())
    return (rows.aggregate(digest=Sum(row_hash))["digest"],)
