"""The study's own regression of the six-minute distance on braking and propulsion."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from django.db import models
from django.utils.translation import gettext_lazy as _

from processing._catalogue.words import OTHER_SIDE
from processing._propulsion.regression import Regression, regress
from processing._sites import SIDES
from studies.access import Access
from studies.models import Participant, Session
from studies.models.recording import TestType

SPEED = "lab_speed"
_PROPULSION = ("peak_propulsion", "propulsion_impulse", "peak_propulsion_timing", "propulsion_time")
_BRAKING = ("peak_braking", "braking_impulse", "peak_braking_timing", "braking_time", "peak_to_peak_time")


class Pool(models.TextChoices):
    MEAN = "mean", _("Mean of both legs")
    AFFECTED_PROPULSION = "affected_propulsion", _("Affected leg: propulsion")
    AFFECTED = "affected", _("Affected leg: braking and propulsion")
    EACH = "each", _("Affected and other leg")


@dataclass(frozen=True)
class Choice:
    pool: str = Pool.MEAN
    timepoint: str = "pre"
    condition: str = "barefoot"
    cohort: str = ""
    from_sensors: bool = False
    adjust: bool = False


@dataclass(frozen=True)
class Fit:
    """Candidates are named "<mean|affected|other>:<metric>". Those that some child lacks are left out."""

    children: list[Participant]
    distances_m: list[float]
    candidates: list[str]
    regression: Regression | None


def six_minute_fit(access: Access, choice: Choice) -> Fit:
    """Each child counts once, with the first visit that has both a distance and forces measured on plates."""
    rows: dict[Participant, tuple[float, dict[str, float]]] = {}
    for visit, tests in _visits(access, choice).items():
        distance = visit.six_minute_distance_m
        if choice.from_sensors:
            distance = tests.get(TestType.SIX_MINUTE, {}).get("six_minute_distance_sensors")
        forces = tests.get(TestType.GAIT_LAB) or tests.get(TestType.WALK, {})
        values = _candidates(forces, visit.participant.affected_side, choice.pool)
        if distance is not None and values and (SPEED in forces or not choice.adjust):
            rows.setdefault(visit.participant, (distance, values | ({SPEED: forces[SPEED]} if choice.adjust else {})))
    distances, tables = [row[0] for row in rows.values()], [row[1] for row in rows.values()]
    names = [name for name in next(iter(tables), ()) if all(name in table for table in tables)]
    columns = {name: np.array([table[name] for table in tables]) for name in names}
    return Fit(list(rows), distances, names, regress(np.array(distances), columns, [SPEED] * choice.adjust))


def _visits(access: Access, choice: Choice) -> dict[Session, dict[str, dict[str, float]]]:
    recordings = access.counted_recordings().filter(
        session__timepoint=choice.timepoint,
        session__condition=choice.condition,
        current__is_simulated=access.study.is_simulated,
        current__parameters__has_any_keys=["left_stance_count", "six_minute_distance_sensors"],
    )
    if choice.cohort:
        recordings = recordings.filter(session__participant__cohort=choice.cohort)
    visits: dict[Session, dict[str, dict[str, float]]] = {}
    recordings = recordings.select_related("session__participant").annotate(values=models.F("current__parameters"))
    for recording in recordings.order_by("session__date", "pk"):
        visits.setdefault(recording.session, {})[recording.test] = recording.values
    return visits


def _candidates(forces: Mapping[str, float], affected_side: str, pool: str) -> dict[str, float]:
    """Empty unless every leg of the pool has whole stances and a known body weight."""
    affected = next((side for side in SIDES if side == affected_side), None)
    legs: dict[str, tuple[str, ...]] = {"mean": SIDES}
    if pool != Pool.MEAN:
        if affected is None:
            return {}
        legs = {"affected": (affected,), **({"other": (OTHER_SIDE[affected],)} if pool == Pool.EACH else {})}
    if any(f"{side}_peak_propulsion" not in forces for sides in legs.values() for side in sides):
        return {}
    return {
        f"{leg}:{metric}": sum(forces[f"{side}_{metric}"] for side in sides) / len(sides)
        for leg, sides in legs.items()
        for metric in (_PROPULSION if pool == Pool.AFFECTED_PROPULSION else _PROPULSION + _BRAKING)
        if all(f"{side}_{metric}" in forces for side in sides)
    }
