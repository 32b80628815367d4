"""Audit entries grouped into steps: one person's act, with all that it changed."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from frontend.team.sentences import actor_of, address_of, is_act, is_bookkeeping, reason_of, sentence_of
from frontend.team.values import Change, Names, changes_of
from studies.models.audit import AuditEntry


@dataclass(frozen=True)
class Line:
    entry: AuditEntry
    sentence: str
    changes: list[Change]
    shows_changes: bool


@dataclass(frozen=True)
class Step:
    """`told` are the lines that are read at once; `folded` those whose values wait behind "Details"."""

    at: datetime.datetime
    actor: str
    address: str
    reasons: list[str]
    told: list[Line]
    folded: list[Line]


def line_of(entry: AuditEntry, names: Names) -> Line:
    changes = changes_of(entry, names) if entry.subject else []
    return Line(entry, sentence_of(entry, names), changes, shows_changes=not is_act(entry))


def steps_of(entries: Sequence[AuditEntry]) -> list[Step]:
    """Oldest or newest first, as `entries` are. Steps that ran at the same time are told one after the other."""
    names = Names(entries)
    groups: dict[object, list[AuditEntry]] = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.pk):
        groups[entry.step or entry.pk, entry.actor_id].append(entry)
    newest_first = bool(entries) and entries[0].pk > entries[-1].pk
    return [_step(group, names) for group in sorted(groups.values(), key=lambda g: g[-1].pk, reverse=newest_first)]


def _step(entries: list[AuditEntry], names: Names) -> Step:
    lines = [line_of(entry, names) for entry in entries]
    told = [line for line in lines if not is_bookkeeping(line.entry)] or lines
    shown_in_full = {line.entry.pk for line in told if line.shows_changes}
    return Step(
        at=entries[-1].at,
        actor=actor_of(entries[0], names),
        address=address_of(entries[0], names),
        reasons=list(dict.fromkeys(filter(None, map(reason_of, entries)))),
        told=told,
        folded=[line for line in lines if line.changes and line.entry.pk not in shown_in_full],
    )
