"""A study's children, visits and counted values, read in a fixed number of queries."""

import datetime
import json
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from django.db.models import BinaryField, F, Func, Q, TextField, Value
from django.db.models.functions import Cast, Coalesce

from processing._catalogue import PARAMETERS
from processing._recording import Floats
from studies.access import Access
from studies.models.session import age_years_at
from studies.outcomes.comparability import Basis
from studies.outcomes.parameters import ENTERED, SCORE_PREFIX, SIX_MINUTE_DISTANCE


class Child(NamedTuple):
    """`partner` is the key of the matched child, whichever of the two this one is."""

    pk: int
    code: str
    cohort: str
    sex: str
    gmfcs: str
    subtype: str
    affected_side: str
    partner: int | None


class Visit(NamedTuple):
    """`block` is the block's number. `date` is not for statisticians; `day` counts from the child's first visit."""

    pk: int
    child: Child
    block_pk: int | None
    block: int | None
    therapy: str
    timepoint: str
    condition: str
    date: datetime.date | None
    day: int | None
    age_years: float | None
    height_m: float | None
    mass_kg: float | None


class Measurement(NamedTuple):
    """A visit's counted recording of one test, or what was entered with it. `row` is its row in `Records.values`."""

    row: int
    visit: Visit
    basis: Basis
    recording_pk: int | None = None
    analysis_pk: int | None = None
    quality: str = ""


@dataclass(frozen=True, eq=False)
class Records:
    """`values` has a column for each key, and NaN for what is missing."""

    children: dict[int, Child]
    visits: dict[int, Visit]
    measurements: list[Measurement]
    columns: dict[str, int]
    values: Floats

    @cached_property
    def present(self) -> set[str]:
        """The keys that have any value."""
        known = np.isfinite(self.values).sum(axis=0)
        return {key for key, column in self.columns.items() if known[column]}

    def value(self, measurement: Measurement | None, key: str) -> float | None:
        if measurement is None or key not in self.columns:
            return None
        value = float(self.values[measurement.row, self.columns[key]])
        return None if value != value else value


class Packed(Func):
    """The catalogue's values under `keys` in a JSON column, as big-endian doubles; `unpack` reads them.

    PostgreSQL then opens each document once, and no number is printed and parsed on its way here.
    """

    output_field = BinaryField()

    def __init__(self, column: str, keys: Sequence[str]) -> None:
        names = [f'"{key}"' for key in keys if key in PARAMETERS] or ["nothing"]
        cells = ", ".join(f"""coalesce(r."{key}", 'NaN')""" if key in PARAMETERS else "'NaN'" for key in keys)
        record = ", ".join(f"{name} float8" for name in names)
        template = f"(SELECT array_send(ARRAY[{cells}]::float8[]) FROM jsonb_to_record(%(expressions)s) r({record}))"
        super().__init__(F(column), template=template)


def unpack(rows: Sequence[bytes], width: int) -> Floats:
    if not rows or not width:
        return np.empty((len(rows), width))
    layout = np.dtype([("header", "V20"), ("cells", [("size", ">i4"), ("value", ">f8")], (width,))])
    values = np.frombuffer(b"".join(rows), layout)["cells"]["value"].astype(float)
    return np.where(np.isfinite(values), values, np.nan)


def records_read(access: Access, keys: Sequence[str], *, only: Q | None = None) -> Records:
    """Three queries. `only` is a condition on the children; withdrawn children are always left out."""
    wanted = access.participants().filter(only or Q(), withdrawn_on=None)
    partner = Coalesce("match_as_case__control", "match_as_control__case")
    rows = wanted.values_list(*Child._fields[:-1], partner, "birth_month")
    children, births = {}, {}
    for *facts, born in rows:
        children[facts[0]], births[facts[0]] = Child(*facts), born
    among = wanted.values("pk") if only else None
    visits, entered = _visits_read(access, children, births, among)
    measurements, values = _recordings_read(access, keys, visits, among)
    entered = {pk: typed for pk, typed in entered.items() if not typed.keys().isdisjoint(keys)}
    for pk in entered:
        basis = Basis(ENTERED, access.study.is_simulated, "", "", visits[pk].condition, ENTERED, ())
        measurements.append(Measurement(len(measurements), visits[pk], basis))
    typed_in = np.array([[typed.get(key, np.nan) for key in keys] for typed in entered.values()], dtype=float)
    values = np.vstack([values, typed_in.reshape(len(entered), len(keys))])
    return Records(children, visits, measurements, {key: column for column, key in enumerate(keys)}, values)


def _visits_read(
    access: Access, children: dict[int, Child], births: dict[int, Any], among: Collection[Any] | None
) -> tuple[dict[int, Visit], dict[int, dict[str, float]]]:
    sessions = access.sessions() if among is None else access.sessions().filter(participant__in=among)
    rows = sessions.order_by("date", "imported_day", "pk").values_list(
        *("pk", "participant", "date", "imported_day", "imported_age_years", "six_minute_distance_m"),
        Cast("scores", TextField()),
        *("block", "block__number", Coalesce("block__therapy", Value("")), "timepoint", "condition"),
        *("height_m", "mass_kg"),
    )
    visits, entered = {}, {}
    first_dates: dict[int, datetime.date] = {}
    for pk, child, date, day, age, distance, scores, *placing, height_m, mass_kg in rows:
        if child not in children:
            continue
        if date:
            day = (date - first_dates.setdefault(child, date)).days
            age = age_years_at(births[child], date) if births[child] else age
        visits[pk] = Visit._make((pk, children[child], *placing, date, day, age, height_m, mass_kg))
        if scores != "{}":
            entered[pk] = {SCORE_PREFIX + name: value for name, value in json.loads(scores).items()}
        if distance is not None:
            entered.setdefault(pk, {})[SIX_MINUTE_DISTANCE] = distance
    return visits, entered


def _recordings_read(
    access: Access, keys: Sequence[str], visits: dict[int, Visit], among: Collection[Any] | None
) -> tuple[list[Measurement], Floats]:
    recordings = access.counted_recordings().filter(current__isnull=False)
    if among is not None:
        recordings = recordings.filter(session__participant__in=among)
    rows = recordings.order_by("pk").values_list(
        *("session", "pk", "current", "current__quality", Packed("current__parameters", keys)),
        *("test", "current__origin", "current__is_simulated", "current__method_version"),
        *(Cast("current__settings", TextField()), Cast("current__sources", TextField())),
    )

    @cache
    def basis(condition: str, test: str, origin: str, simulated: bool, version: str, settings: str, by: str) -> Basis:
        return Basis(origin, simulated, version, settings, condition, test, tuple(sorted(json.loads(by).items())))

    measurements: list[Measurement] = []
    packed = []
    for session, recording, analysis, quality, values, *method in rows:
        if visit := visits.get(session):  # not so for a visit that was added between the queries
            found = basis(visit.condition, *method)
            measurements.append(Measurement(len(measurements), visit, found, recording, analysis, quality))
            packed.append(values)
    return measurements, unpack(packed, len(keys))
