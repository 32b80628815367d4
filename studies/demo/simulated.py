"""Six simulated pairs. Their files go through the same upload and worker as a clinic's."""

import datetime
from typing import Any, Literal

from django.core.files.base import ContentFile
from django.utils import timezone

from processing._simulator import DEMO_CHILDREN, DemoChild, demo_visit, to_bytes
from studies.access import Access
from studies.models import Cohort, Participant
from studies.services.participants import block_create, match_create, participant_enrol
from studies.services.recordings import recording_upload
from studies.services.sessions import session_create

SLUG = "simulated"
STUDY: dict[str, Any] = {
    "name": "Simulated study",
    "description": "Six simulated children with CP and their controls. Therapy is given a real effect in some.",
    "is_simulated": True,
    "rate_hz": 128,
}
_VISIT_DAYS: dict[Literal["pre", "post"], int] = {"pre": 0, "post": 11}


def load(by: Access) -> None:
    children = {}
    for code, child in DEMO_CHILDREN.items():
        first_day = timezone.localdate() - datetime.timedelta(weeks=16 - 2 * int(code[2:]))
        children[code] = _enrol(by, child, first_day)
        for timepoint, day in _VISIT_DAYS.items():
            _visit(by, children[code], timepoint, first_day + datetime.timedelta(days=day))
        if child.cohort == Cohort.TD:
            match_create(by=by, case=children[f"CP{code[2:]}"], control=children[code])


def _enrol(by: Access, child: DemoChild, first_day: datetime.date) -> Participant:
    fields: dict[str, Any] = {
        "birth_month": (first_day - datetime.timedelta(days=365.25 * child.age_years)).replace(day=1),
        **dict.fromkeys(("consent_date", "assent_date"), first_day - datetime.timedelta(weeks=1)),
        **dict.fromkeys(("consent_version", "assent_version"), "simulated"),
    }
    if child.gmfcs:
        fields["gmfcs"] = "I" * child.gmfcs
        fields["subtype"] = "spastic_unilateral" if child.affected_side else "spastic_bilateral"
        fields["affected_side"] = child.affected_side or "both"
    participant = participant_enrol(by=by, code=child.code, cohort=child.cohort, sex=child.sex, **fields)
    if child.gmfcs:
        days = {"start_date": first_day, "end_date": first_day + datetime.timedelta(days=12)}
        block_create(
            by=by, participant=participant, therapy="Vojta", treatments_planned=20, treatments_given=20, **days
        )
    return participant


def _visit(by: Access, participant: Participant, timepoint: Literal["pre", "post"], date: datetime.date) -> None:
    child, simulation = demo_visit(participant.code, timepoint)
    session = session_create(
        by=by,
        participant=participant,
        timepoint=timepoint,
        date=date,
        height_m=child.height_m,
        mass_kg=child.mass_kg,
        sensor_height_m=round(simulation.walker.sensor_height_m, 2),
    )
    file = ContentFile(to_bytes(simulation.recording), name=f"simulated-{child.code}-{timepoint}.csv")
    recording_upload(by=by, session=session, files=[file], bulk=True)
