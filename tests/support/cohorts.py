"""Whole cohorts of matched pairs with made-up values, written in bulk."""

import datetime
import uuid

import numpy as np

from processing._result import METHOD_VERSION
from studies.models import Analysis, Match, Participant, Recording, Session, TherapyBlock, Walk
from tests.support.factories import DATES, make_child, make_result, make_session

LEVELS = {"attenuation_ml": 30.0, "sternum_rms_ml": 1.2, "speed": 1.1}


def make_cohort(study, pairs, *, effect_sds=0.0, levels=LEVELS, walks=3, seed=0):
    """Returns the children CP1… and their controls TD1…. The effect is in SDs of the change without therapy.

    Around each parameter's level, children differ by 10 %, their visits by 4 % and the walks of a visit by 2 %.
    """
    children = {cohort: _children(study, cohort, pairs) for cohort in ("CP", "TD")}
    Match.objects.bulk_create(
        Match(study=study, case=case, control=control) for case, control in zip(*children.values(), strict=True)
    )
    blocks = TherapyBlock.objects.bulk_create(
        TherapyBlock(study=study, participant=child, number=1, therapy="Vojta") for child in children["CP"]
    )
    sessions = Session.objects.bulk_create(
        Session(study=study, participant=child, block=block, timepoint=when, date=DATES[when], height_m=1.3)
        for child, block in zip(children["CP"] + children["TD"], blocks + [None] * pairs, strict=True)
        for when in ("pre", "post")
    )
    random, shape = np.random.default_rng(seed), (2 * pairs, 2, walks, len(levels))
    shares = 1 + random.normal(0, 0.1, (shape[0], 1, 1, shape[3]))
    shares = shares + random.normal(0, 0.04, (*shape[:2], 1, shape[3])) + random.normal(0, 0.02, shape)
    shares[:pairs, 1] += effect_sds * np.sqrt(2 * (0.04**2 + 0.02**2 / walks))
    _results(study, sessions, list(levels), (shares * list(levels.values())).reshape(-1, *shape[2:]))
    return children["CP"], children["TD"]


def _children(study, cohort, count):
    born, consent = datetime.date(2016, 7, 1), datetime.date(2025, 2, 17)
    return Participant.objects.bulk_create(
        Participant(
            study=study,
            code=f"{cohort}{number}",
            cohort=cohort,
            birth_month=born.replace(year=2013 + number % 6),
            consent_date=consent,
            gmfcs=("II", "I")[number % 2] if cohort == "CP" else "",
        )
        for number in range(1, count + 1)
    )


def _results(study, sessions, keys, values):
    recordings = Recording.objects.bulk_create(
        Recording(study=study, session=session, sha256=uuid.uuid4().hex * 2, status="done") for session in sessions
    )
    method = {"method_version": METHOD_VERSION, "settings": study.analysis_settings, "origin": "measured"}
    sources = {"events": "feet", "distance": "feet", "posture": "standing"}
    means = (dict(zip(keys, visit.mean(axis=0).tolist(), strict=True)) for visit in values)
    analyses = Analysis.objects.bulk_create(
        (
            Analysis(study=study, recording=recording, quality="good", sources=sources, parameters=mean, **method)
            for recording, mean in zip(recordings, means, strict=True)
        ),
        batch_size=200,
    )
    Walk.objects.bulk_create(
        (
            Walk(analysis=analysis, number=number, parameters=dict(zip(keys, walk, strict=True)))
            for analysis, visit in zip(analyses, values, strict=True)
            for number, walk in enumerate(visit.tolist(), 1)
        ),
        batch_size=200,
    )
    for recording, analysis in zip(recordings, analyses, strict=True):
        recording.current, recording.counts = analysis, True
    Recording.objects.bulk_update(recordings, ["current", "counts"], batch_size=200)


def measure(child, pre=None, post=None, *, key="attenuation_ml", condition="barefoot", **analysis_fields):
    """Gives a child visits of one walk each, or of one for each value in a list. Returns their recordings."""
    recordings = []
    for timepoint, values in (("pre", pre), ("post", post)):
        if values is not None:
            walks = [each if isinstance(each, dict) else {key: each} for each in np.atleast_1d(values).tolist()]
            session = make_session(child, timepoint, condition=condition)
            recordings.append(make_result(session, walks, **analysis_fields))
    return recordings


def make_controls(study, changes=(-2, -1, 0, 1, 2), **fields):
    """With the default changes, the expected change is ±4.809."""
    controls = [make_child(study, cohort="TD") for _ in changes]
    for place, (control, change) in enumerate(zip(controls, changes, strict=True)):
        measure(control, 30 + place, 30 + place + change, **fields)
    return controls
