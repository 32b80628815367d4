"""The rules hold for any writer, because the database enforces them."""

import datetime

import pytest
from django.db import DatabaseError, transaction

from studies.models import Analysis, Match, Membership, Participant, Recording, Session, Walk
from tests.support.factories import make_access, make_block, make_child, make_result, make_session, make_study

pytestmark = pytest.mark.django_db


def _rows(model, row):
    return model.objects.filter(pk=row.pk)


BREACHES = {
    "code twice in another case": lambda w: make_child(w.study, w.case.code.lower()),
    "day of birth": lambda w: make_child(w.study, birth_month=datetime.date(2016, 7, 9)),
    "control with a GMFCS level": lambda w: make_child(w.study, cohort="TD", gmfcs="I"),
    "treated control": lambda w: make_block(w.control),
    "match the wrong way round": lambda w: Match.objects.create(study=w.study, case=w.control, control=w.case),
    "match across studies": lambda w: Match.objects.create(
        study=w.study, case=w.case, control=make_child(make_study(), cohort="TD")
    ),
    "treated child becomes a control": lambda w: _rows(Participant, w.case).update(cohort="TD"),
    "child changes study": lambda w: _rows(Participant, w.case).update(study=make_study()),
    "second pre visit": lambda w: make_session(w.case, "pre"),
    "visit without a date": lambda w: make_session(w.case, "post", date=None),
    "visit in another child's block": lambda w: make_session(make_child(w.study), block=w.visit.block),
    "height in centimetres": lambda w: _rows(Session, w.visit).update(height_m=130),
    "recording under another study's visit": lambda w: _rows(Recording, w.recording).update(
        session=make_session(make_child(make_study()))
    ),
    "other bytes": lambda w: _rows(Recording, w.recording).update(sha256="0" * 64),
    "rejected yet counting": lambda w: _rows(Recording, w.recording).update(review="rejected"),
    "edited analysis": lambda w: _rows(Analysis, w.recording.current).update(parameters={}),
    "deleted walk": lambda w: Walk.objects.all().delete(),
    "last PI leaves": lambda w: Membership.objects.filter(study=w.study).delete(),
}


class World:
    def __init__(self):
        self.study = make_access().study
        self.case, self.control = make_child(self.study), make_child(self.study, cohort="TD")
        make_block(self.case)
        self.visit = make_session(self.case)
        self.recording = make_result(self.visit, [{"speed": 1.0}])


@pytest.mark.parametrize("breach", BREACHES)
def test_the_database_refuses(breach):
    world = World()
    with pytest.raises(DatabaseError), transaction.atomic():
        BREACHES[breach](world)


def test_age_and_day_stand_in_for_dates():
    child = make_child(make_study(), birth_month=datetime.date(2016, 9, 1))
    make_session(child, "pre", date=datetime.date(2025, 3, 15))
    post = make_session(child, "post", date=datetime.date(2025, 3, 27))
    assert (post.age_years, post.day) == (8.5, 12)
