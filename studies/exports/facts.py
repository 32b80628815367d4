"""What every row says about its child, visit and recording, so that no model needs a join."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from django.db.models import F
from django.db.models.functions import Collate

from processing._settings import PRESETS
from studies.exports.columns import MIXED
from studies.exports.frames import Row, batched
from studies.exports.query import Query
from studies.models import Origin, Participant, Session
from studies.outcomes.parameters import ENTERED, SCORE_PREFIX, SIX_MINUTE_DISTANCE

_VISITS_AT_ONCE = 200
_PRESETS = {name: asdict(settings) for name, settings in PRESETS.items()}
_OF_ANALYSIS = ("origin", "method_version", "settings", "sources", "quality")


def settings_text(settings: Mapping[str, Any]) -> str:
    preset = next((name for name, known in _PRESETS.items() if known == settings), None)
    return preset or pairs_text(
        {name: value for name, value in settings.items() if value != _PRESETS["default"].get(name)}
    )


def pairs_text(values: Mapping[str, Any]) -> str:
    return " ".join(f"{name}={value}" for name, value in sorted(values.items()))


def child_facts(query: Query) -> dict[int, Row]:
    """By the child's key. A pair stands only while neither child is withdrawn."""
    matches = query.access.matches().filter(case__withdrawn_on=None, control__withdrawn_on=None)
    partners: dict[int, Row] = {}
    for pk, case, control, *codes in matches.values_list("pk", "case", "control", "case__code", "control__code"):
        partners[case], partners[control] = {"pair": pk, "matched_to": codes[1]}, {"pair": pk, "matched_to": codes[0]}
    children = query.children().order_by("cohort", Collate("code", "C"))
    return {child.pk: _of_child(child) | partners.get(child.pk, {}) for child in children}


def _of_child(child: Participant) -> Row:
    names = ("cohort", "sex", "gmfcs", "subtype", "affected_side", "consent_date", "consent_version")
    born = child.birth_month and child.birth_month.isoformat()[:7]
    return {"participant": child.code, "birth_month": born} | {name: getattr(child, name) for name in names}


def recording_facts(query: Query) -> Iterator[list[Row]]:
    """A row for each wanted recording, and one for a visit that has none; some visits at a time.

    Besides columns, a row has `entered`, the values typed in with the visit by parameter key.
    """
    children, simulated = child_facts(query), query.access.study.is_simulated
    sessions = query.sessions().select_related("participant", "block")
    code = Collate("participant__code", "C")  # the same order in every database, whatever its language
    in_order = sessions.order_by("participant__cohort", code, "date", "imported_day", "pk")
    for visits in batched(in_order.iterator(_VISITS_AT_ONCE), _VISITS_AT_ONCE):
        recordings, rows = _recordings_of(query, visits), []
        for visit in visits:
            without = {"origin": Origin.IMPORTED.value if visit.is_imported else ENTERED, "simulated": simulated}
            found = recordings.get(visit.pk) or ([] if query.test or query.review else [without])
            rows += [children[visit.participant_id] | _of_visit(visit) | recording for recording in found]
        yield rows


def _of_visit(visit: Session) -> Row:
    names = ("timepoint", "date", "day", "age_years", "condition", "height_m", "mass_kg", "sensor_height_m")
    entered = {SCORE_PREFIX + name: score for name, score in visit.scores.items()}
    facts = {"session": visit.pk, "entered": entered | {SIX_MINUTE_DISTANCE: visit.six_minute_distance_m}}
    if block := visit.block:
        facts["block"] = block.number
        facts |= {name: getattr(block, name) for name in ("therapy", "treatments_planned", "treatments_given")}
    return facts | {name: getattr(visit, name) for name in names}


def _recordings_of(query: Query, visits: list[Session]) -> dict[int, list[Row]]:
    recordings = query.recordings().filter(session__in=[visit.pk for visit in visits]).order_by("pk")
    rows = recordings.values(
        *("session", "test", "review", "counts"),
        recording=F("pk"),
        analysis=F("current"),
        simulated=F("current__is_simulated"),
        **{name: F(f"current__{name}") for name in _OF_ANALYSIS},
    )
    found = defaultdict(list)
    for row in rows:
        texts = {"settings": settings_text(row["settings"]), "sources": pairs_text(row["sources"])}
        found[row["session"]].append({**row, **texts})
    return found


def participant_rows(query: Query) -> Iterator[Row]:
    """`origin` is that of the child's results."""
    everything = Query(query.access, participant=query.participant, cohort=query.cohort)
    visits: dict[str, list[Row]] = defaultdict(list)
    for rows in recording_facts(everything):
        for row in rows:
            kept = ("session", "recording", "age_years", "origin", "simulated")
            visits[row["participant"]].append({name: row.get(name) for name in kept})
    for child in child_facts(everything).values():
        own = visits[child["participant"]]
        origins = {row["origin"] for row in own if row["recording"]} or {row["origin"] for row in own} or {ENTERED}
        yield child | {
            "visits": len({row["session"] for row in own}),
            "age_years": own[0]["age_years"] if own else None,
            "origin": MIXED if len(origins) > 1 else origins.pop(),
            "simulated": query.access.study.is_simulated or any(row["simulated"] for row in own),
        }
