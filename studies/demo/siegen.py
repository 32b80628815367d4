"""The published values of the Siegen feasibility study. It gives no sex, height or date, so none is stored."""

import csv
from collections import defaultdict
from importlib.resources import files
from typing import Any

from studies.access import Access
from studies.models import Cohort
from studies.services.imports import results_import
from studies.services.participants import block_create, match_create, participant_enrol
from studies.services.sessions import session_create

SLUG = "siegen-published"
STUDY: dict[str, Any] = {
    "name": "Siegen feasibility study (published values)",
    "description": "Six children with CP before and after Vojta therapy, and six matched controls measured twice.",
    "credit": (
        "M. A. Guzman Alfaro, master's thesis, Pontificia Universidad Católica del Perú, 2024; "
        "study at DRK-Kinderklinik Siegen."
    ),
    "rate_hz": 128,
}
METHOD = "Guzman Alfaro 2024"


def load(by: Access) -> None:
    walks: dict[tuple[str, str], dict[int, dict[str, float]]] = defaultdict(dict)
    for row in _rows("walks.csv"):
        visit, number = (row.pop("participant"), row.pop("timepoint")), int(row.pop("walk"))
        walks[visit][number] = {key: float(value) for key, value in row.items() if value}
    children = {}
    for row in _rows("participants.csv"):
        code = row["participant"]
        child = children[code] = participant_enrol(by=by, code=code, cohort=row["cohort"], gmfcs=row["gmfcs"])
        if child.cohort == Cohort.CP:
            block_create(by=by, participant=child, therapy="Vojta", treatments_planned=20)
        else:
            match_create(by=by, case=children[row["matched_to"]], control=child)
        for timepoint, day in (("pre", 0), ("post", int(row["days_between_sessions"]))):
            stated = {"imported_age_years": float(row["age_years"]), "imported_day": day}
            session = session_create(by=by, participant=child, timepoint=timepoint, is_imported=True, **stated)
            results_import(by=by, session=session, walks=walks[code, timepoint], method=METHOD)


def _rows(name: str) -> list[dict[str, str]]:
    text = files("studies.demo").joinpath("siegen_tables", name).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
