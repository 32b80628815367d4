"""Rows for tests, written straight to the database with sound defaults."""

import datetime
import itertools
import uuid

from processing._result import METHOD_VERSION
from studies.access import Access
from studies.models import Analysis, Match, Membership, Participant, Recording, Session, Study, TherapyBlock, User, Walk
from studies.services.counting import session_recount

_serial = itertools.count(1)
PRE_DATE = datetime.date(2025, 3, 3)
DATES = {"pre": PRE_DATE, "post": datetime.date(2025, 3, 14), "follow_up": datetime.date(2025, 6, 2)}


def make_user(**fields):
    return User.objects.create_user(**{"email": f"user{next(_serial)}@example.org", **fields})


def make_study(**fields):
    number = next(_serial)
    return Study.objects.create(**{"slug": f"study-{number}", "name": f"Study {number}", "rate_hz": 128, **fields})


def make_access(role="pi", study=None, user=None):
    """A member of `study`, or of a new one."""
    study, user = study or make_study(), user or make_user()
    Membership.objects.create(study=study, user=user, role=role)
    return Access(user=user, study=study, role=role)


def make_child(study, code=None, cohort="CP", **fields):
    defaults = {
        "sex": "female",
        "birth_month": datetime.date(2016, 7, 1),
        "consent_date": datetime.date(2025, 2, 17),
        "consent_version": "1",
    }
    code = code or f"{cohort}-{next(_serial)}"
    return Participant.objects.create(study=study, code=code, cohort=cohort, **defaults | fields)


def make_match(case, control):
    return Match.objects.create(study=case.study, case=case, control=control)


def make_block(child, **fields):
    defaults = {"therapy": "Vojta", "number": child.blocks.count() + 1}
    return TherapyBlock.objects.create(study=child.study, participant=child, **defaults | fields)


def make_session(child, timepoint="pre", **fields):
    defaults = {"date": DATES[timepoint], "block": child.blocks.order_by("number").last(), "height_m": 1.3}
    return Session.objects.create(study=child.study, participant=child, timepoint=timepoint, **defaults | fields)


def make_result(session, walks, test="walk", **analysis_fields):
    """A finished recording with no file. `walks` is a list of parameter dictionaries; their mean is its value."""
    study = session.study
    recording = Recording.objects.create(study=study, session=session, test=test, sha256=uuid.uuid4().hex * 2)
    values = {key: [walk[key] for walk in walks if key in walk] for walk in walks for key in walk}
    defaults = {
        "origin": "measured",
        "method_version": METHOD_VERSION,
        "settings": study.analysis_settings,
        "sources": {"events": "feet", "distance": "feet", "posture": "standing"},
        "quality": "good",
        "parameters": {key: sum(found) / len(found) for key, found in values.items()},
    }
    recording.current = Analysis.objects.create(study=study, recording=recording, **defaults | analysis_fields)
    Walk.objects.bulk_create(
        Walk(analysis=recording.current, number=number, parameters=walk) for number, walk in enumerate(walks, 1)
    )
    recording.status = "done"
    recording.save()
    session_recount(session.pk)
    recording.refresh_from_db()
    return recording
